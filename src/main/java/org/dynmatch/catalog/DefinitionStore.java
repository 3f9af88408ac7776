package org.dynmatch.catalog;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.dynmatch.kernel.Database;
import org.dynmatch.live.Definition;
import org.dynmatch.live.DynmatchException;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.ResourceIterator;
import org.neo4j.graphdb.Transaction;

/**
 * Saves definitions as nodes of the {@code system} database, out of the user's graph.
 *
 * <p>In every format a node has the label, {@code databaseId}, {@code name} and {@code format}.
 * Format 1 adds {@code algorithm}, and {@code config.KEY} for each key of the config map. Every
 * later release must read every earlier format.
 */
final class DefinitionStore {
  private static final long FORMAT = 1;
  private static final Label LABEL = Label.label("DynmatchDefinition");
  private static final String CONFIG = "config.";

  /**
   * What a database has saved.
   *
   * @param unreadable by name, why this release cannot use a definition
   */
  record Saved(List<Definition> definitions, Map<String, String> unreadable) {}

  private final Database database;

  DefinitionStore(Database database) {
    this.database = database;
  }

  Saved load() {
    Saved saved = new Saved(new ArrayList<>(), new TreeMap<>());
    try (Transaction tx = begin()) {
      for (Node node : nodes(tx)) {
        String name = String.valueOf(node.getProperty("name", ""));
        try {
          saved.definitions().add(read(node.getAllProperties()));
        } catch (IllegalArgumentException e) {
          saved
              .unreadable()
              .put(name, "Its saved definition was left untouched. " + e.getMessage());
        }
      }
    }
    return saved;
  }

  void save(Definition definition) {
    replace(definition.name(), tx -> write(definition, tx.createNode(LABEL)));
  }

  void forget(String name) {
    replace(name, tx -> {});
  }

  private void replace(String name, Consumer<Transaction> create) {
    try (Transaction tx = begin()) {
      nodes(tx).stream()
          .filter(node -> name.equals(node.getProperty("name", "")))
          .forEach(Node::delete);
      create.accept(tx);
      tx.commit();
    } catch (RuntimeException e) {
      throw new DynmatchException(
          "The definition could not be changed in the system database: %s",
          DynmatchException.describe(e));
    }
  }

  private void write(Definition definition, Node node) {
    node.setProperty("databaseId", database.id());
    node.setProperty("name", definition.name());
    node.setProperty("format", FORMAT);
    node.setProperty("algorithm", definition.algorithm().name());
    StartRequest.configurationOf(definition)
        .forEach(
            (key, value) ->
                node.setProperty(
                    CONFIG + key,
                    value instanceof List<?> list ? list.toArray(new String[0]) : value));
  }

  private static Definition read(Map<String, Object> properties) {
    Object format = properties.get("format");
    if (!(format instanceof Number number) || number.longValue() != FORMAT) {
      throw new IllegalArgumentException(
          "It is in format %s, and this release reads format %d. Install the newer dynmatch that saved it."
              .formatted(format, FORMAT));
    }
    Map<String, Object> config = new HashMap<>();
    properties.forEach(
        (key, value) -> {
          if (key.startsWith(CONFIG)) {
            config.put(key.substring(CONFIG.length()), value);
          }
        });
    return StartRequest.parse(String.valueOf(properties.get("algorithm")), null, config)
        .definition();
  }

  private List<Node> nodes(Transaction tx) {
    try (ResourceIterator<Node> nodes = tx.findNodes(LABEL, "databaseId", database.id())) {
      return nodes.stream().toList();
    }
  }

  private Transaction begin() {
    return database.dbms().database("system").beginTx();
  }
}
