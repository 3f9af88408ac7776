package org.dynmatch.neo4j.catalog;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.dynmatch.model.Definition;
import org.dynmatch.model.DynmatchException;
import org.dynmatch.neo4j.kernel.Kernel;
import org.dynmatch.settings.Text;
import org.jspecify.annotations.Nullable;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.Transaction;

/**
 * The calls on {@code system}. They change only saved definitions, which the writer of each
 * database follows.
 */
public final class Installer {
  private static final String SYSTEM = "system";

  public record Installed(
      String database, String name, String algorithm, Map<String, Object> configuration) {}

  public record Uninstalled(String database, String name) {}

  private final String database;
  private final DefinitionStore store;

  /**
   * Takes the database that the call came to, and the name or alias of the one that it is about.
   */
  public Installer(GraphDatabaseService called, @Nullable String typed) {
    if (!called.databaseName().equals(SYSTEM)) {
      throw new DynmatchException(
          "Call this on the database system, so that a cluster routes it to the member that writes there. On %s, there are dynmatch.start and dynmatch.stop.",
          Text.of(called.databaseName()));
    }
    DatabaseManagementService dbms = Kernel.dbmsOf(called);
    try (Transaction tx = dbms.database(SYSTEM).beginTx()) {
      Map<String, Node> databases = databases(tx);
      Node found = typed == null ? null : databases.get(typed.toLowerCase(Locale.ROOT));
      if (found == null) {
        throw new DynmatchException(
            "There is no database %s that can have a matching. Those there are: %s.",
            Text.of(typed), Text.of(List.copyOf(databases.keySet())));
      }
      database = String.valueOf(found.getProperty("name"));
      store = new DefinitionStore(dbms, String.valueOf(found.getProperty("uuid")));
    }
  }

  public Installed install(StartRequest request) {
    Definition saved = store.install(present -> decide(request, present));
    return new Installed(database, saved.name(), saved.algorithm().name(), Configuration.of(saved));
  }

  public Uninstalled uninstall(String name) {
    store.uninstall(name, present -> requireSaved(name, present));
    return new Uninstalled(database, name);
  }

  private void requireSaved(String name, DefinitionStore.Saved present) {
    Set<String> names = new TreeSet<>(present.entries().keySet());
    names.addAll(present.unreadable().keySet());
    if (!names.contains(name)) {
      throw new DynmatchException(
          "The database %s has no saved matching named %s. %sIt has: %s.",
          Text.of(database),
          Text.of(name),
          Text.suggestion(name, names),
          Text.of(List.copyOf(names)));
    }
  }

  private static Definition decide(StartRequest request, DefinitionStore.Saved present) {
    String name = request.definition().name();
    Registry.checkUsable(name, present.unreadable());
    DefinitionStore.Entry existing = present.entries().get(name);
    if (existing == null) {
      Registry.checkRoomFor(
          request.definition(),
          present.entries().values().stream().map(DefinitionStore.Entry::definition).toList());
      return request.definition();
    }
    Definition wanted = request.applyTo(existing.definition());
    if (!request.overwrite()
        && !Objects.equals(
            wanted.rules().pinProperty(), existing.definition().rules().pinProperty())) {
      throw new DynmatchException(
          "This changes the pinProperty of the matching %s, and system cannot tell whether there are pins. Pass overwrite: true if that is meant. Nothing was changed.",
          Text.of(name));
    }
    return wanted;
  }

  /** By name and by alias. */
  private static Map<String, Node> databases(Transaction tx) {
    Map<String, Node> databases = new TreeMap<>();
    for (Node node : tx.findNodes(Label.label("Database")).stream().toList()) {
      if (!SYSTEM.equals(node.getProperty("name", SYSTEM))) {
        databases.put(String.valueOf(node.getProperty("name")), node);
        node.getRelationships(Direction.INCOMING, RelationshipType.withName("TARGETS"))
            .forEach(
                link ->
                    databases.putIfAbsent(
                        String.valueOf(link.getStartNode().getProperty("name", "")), node));
      }
    }
    return databases;
  }
}
