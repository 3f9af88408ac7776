package org.dynmatch.plugin.calls;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dynmatch.Released;
import org.dynmatch.plugin.Cypher;
import org.dynmatch.plugin.PluginTest;
import org.dynmatch.plugin.SavedDefinitions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What users wrote and stored with a released version keeps working. */
class ReleasedTest extends PluginTest {
  private static final String SIGNATURES =
      """
      SHOW PROCEDURES YIELD * WHERE name STARTS WITH 'dynmatch.'
      RETURN name, mode + CASE WHEN admin THEN ' admin' ELSE '' END AS kind, argumentDescription AS arguments, returnDescription AS columns""";

  /** A call is one line, and so is each of its arguments and columns, with its position. */
  static List<String> describeCalls(Cypher db) {
    List<Map<String, Object>> calls = new ArrayList<>(db.run(SIGNATURES));
    calls.addAll(
        db.run(
            "SHOW FUNCTIONS YIELD * WHERE name STARTS WITH 'dynmatch.' RETURN name, 'function ' + returnDescription AS kind, argumentDescription AS arguments, [] AS columns"));
    List<String> lines = new ArrayList<>();
    for (Map<String, Object> call : calls) {
      int required = 0;
      for (String part : List.of("arguments", "columns")) {
        List<?> fields = (List<?>) call.get(part);
        for (int i = 0; i < fields.size(); i++) {
          Map<?, ?> field = (Map<?, ?>) fields.get(i);
          Object fallback = field.get("default");
          required += part.equals("arguments") && fallback == null ? 1 : 0;
          lines.add(
              "%s %s[%d] %s: %s%s"
                  .formatted(
                      call.get("name"),
                      part,
                      i,
                      field.get("name"),
                      field.get("type"),
                      fallback == null
                          ? ""
                          : fallback.toString().replaceFirst(".*value=(.*), type=.*", " = $1")));
        }
      }
      lines.add(
          "%s %s, %d required arguments".formatted(call.get("name"), call.get("kind"), required));
    }
    return lines;
  }

  @Test
  void everyReleasedCallArgumentAndColumnIsUnchanged() throws IOException {
    assertThat(Released.lines("procedures.txt")).hasSizeGreaterThan(60);
    assertThat(describeCalls(db)).containsAll(Released.lines("procedures.txt"));
  }

  @ParameterizedTest(name = "format {0}")
  @CsvSource({"1, 6", "2, 4", "3, 3"})
  void theDefinitionsAndFlagsOfEachFormatResumeUnchanged(int format, int matchings)
      throws IOException {
    List<String> record = Released.lines("format-" + format + ".cypher");
    db.run(record.get(0));
    String values = "MATCH ()-[r]->() RETURN properties(r) ORDER BY elementId(r)";
    List<Object> before = db.column(values);
    List<Map<String, Object>> definitions =
        record.stream().skip(1).map(this::propertiesOf).toList();
    definitions.forEach(SavedDefinitions::save);

    restartDatabase();

    assertThat(definitions).hasSize(matchings);
    for (Map<String, Object> definition : definitions) {
      db.run("CALL dynmatch.await($name)", definition);
      Map<String, Object> status = db.run("CALL dynmatch.status($name)", definition).get(0);
      Map<String, Object> configuration = new HashMap<>();
      definition.forEach(
          (key, value) -> {
            if (key.startsWith("config.")) {
              configuration.put(key.substring(7), shown(key, value));
            }
          });
      assertThat(status)
          .containsEntry("algorithm", definition.get("algorithm"))
          .containsEntry("configuration", configuration)
          .containsEntry("flagWrites", 0L);
      assertThat((Long) status.get("matchingSize")).isPositive();
    }
    assertThat(db.column(values)).isEqualTo(before);
  }

  /** A saved value as {@code configuration} shows it. A map of quotas is saved as a list. */
  private static Object shown(String key, Object saved) {
    if (!(saved instanceof String[] texts)) {
      return saved;
    }
    if (!key.equals("config.quota")) {
      return List.of(texts);
    }
    Map<String, Long> quotas = new HashMap<>();
    for (int i = 0; i < texts.length; i += 2) {
      quotas.put(texts[i], Long.valueOf(texts[i + 1]));
    }
    return quotas;
  }

  private Map<String, Object> propertiesOf(String literal) {
    Map<String, Object> properties = new HashMap<>();
    ((Map<?, ?>) db.value("RETURN " + literal))
        .forEach(
            (key, value) ->
                properties.put(
                    (String) key,
                    value instanceof List<?> list ? list.toArray(new String[0]) : value));
    return properties;
  }
}
