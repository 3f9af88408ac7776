package org.dynmatch.neo4j.catalog;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.dynmatch.model.Definition;
import org.dynmatch.model.DynmatchException;
import org.dynmatch.neo4j.kernel.Kernel;
import org.jspecify.annotations.Nullable;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.ResourceIterator;
import org.neo4j.graphdb.Transaction;

/**
 * Saves the definitions of one database as nodes of {@code system}, out of the user's graph.
 *
 * <p>A definition is many properties, and neither reads nor writes in Neo4j keep those together. So
 * writers take turns by the lock of the database's own node, and readers, who may be on another
 * member, read again if a commit overlapped.
 */
record DefinitionStore(DatabaseManagementService dbms, String databaseId) {
  private static final Label LABEL = Label.label("DynmatchDefinition");
  private static final Label DATABASE = Label.label("Database");
  private static final int READ_ATTEMPTS = 100;
  private static final long READ_PAUSE = MILLISECONDS.toNanos(1);

  /**
   * A saved definition.
   *
   * @param storeId that of the store to which it was last admitted, if any
   * @param installation see {@link SavedFormat#INSTALLATION}
   */
  record Entry(Definition definition, @Nullable Object storeId, @Nullable Object installation) {}

  /**
   * What a database has saved, by name.
   *
   * @param unreadable why this release cannot use a definition
   */
  record Saved(Map<String, Entry> entries, Map<String, String> unreadable) {}

  /** If commits never let up, the last attempt stands, as a matching must be able to start. */
  Saved load() {
    for (int attempt = 1; ; attempt++) {
      BooleanSupplier overlapped = Kernel.changedFromNow(system());
      try (Transaction tx = begin()) {
        Saved saved = load(tx);
        if (attempt == READ_ATTEMPTS || !overlapped.getAsBoolean()) {
          return saved;
        }
      } catch (RuntimeException e) {
        if (attempt == READ_ATTEMPTS || !overlapped.getAsBoolean()) {
          throw e;
        }
      }
      LockSupport.parkNanos(READ_PAUSE);
    }
  }

  /** Saves a definition that has been admitted to a store. */
  void save(Definition definition, String storeId) {
    change("install", tx -> write(tx, definition).setProperty(SavedFormat.STORE_ID, storeId));
  }

  /** Records the store of a saved definition, unless that has been changed or removed meanwhile. */
  void recordStore(Definition definition, String storeId) {
    change(
        "install",
        tx -> {
          Entry entry = load(tx).entries().get(definition.name());
          if (entry != null && entry.definition().equals(definition)) {
            write(tx, definition).setProperty(SavedFormat.STORE_ID, storeId);
          }
        });
  }

  /** Saves what a function makes of the present definitions, and returns that. */
  Definition install(Function<Saved, Definition> decide) {
    try (Transaction tx = begin()) {
      takeTurn(tx);
      Definition definition = decide.apply(load(tx));
      write(tx, definition)
          .setProperty(SavedFormat.INSTALLATION, ThreadLocalRandom.current().nextLong());
      tx.commit();
      return definition;
    }
  }

  /**
   * Forgets a definition, unless a check of the present ones throws. As with {@link #install},
   * Neo4j's own errors pass as they are, so that a driver can try another member.
   */
  void uninstall(String name, Consumer<Saved> check) {
    try (Transaction tx = begin()) {
      takeTurn(tx);
      check.accept(load(tx));
      named(tx, name).forEach(Node::delete);
      tx.commit();
    }
  }

  void forget(String name) {
    change("uninstall", tx -> named(tx, name).forEach(Node::delete));
  }

  /**
   * Fails unless a saved definition can be changed here. Only a commit tells for certain.
   *
   * @param otherCall the procedure that the error recommends
   */
  void requireChangeable(String name, String otherCall) {
    change(
        otherCall,
        tx ->
            named(tx, name)
                .forEach(
                    node ->
                        node.setProperty(
                            SavedFormat.PROBE, ThreadLocalRandom.current().nextLong())));
  }

  /** Fails at once on a member of a cluster that does not write {@code system}. */
  void requireWriter() {
    try (Transaction tx = begin()) {
      tx.createNode();
    } catch (RuntimeException e) {
      throw refusal(e, "install");
    }
  }

  /** Removes the definitions of databases that no longer exist, and returns their number. */
  int forgetDropped() {
    BooleanSupplier overlapped = Kernel.changedFromNow(system());
    try (Transaction tx = begin()) {
      // Read definitions before databases, or one created in between would look dropped.
      List<Node> definitions = tx.findNodes(LABEL).stream().toList();
      Set<Object> existing = new HashSet<>();
      tx.findNodes(DATABASE).forEachRemaining(node -> existing.add(node.getProperty("uuid", "")));
      // If even this database is not listed, Neo4j lists them elsewhere, so delete nothing.
      List<Node> dropped =
          definitions.stream()
              .filter(
                  node ->
                      existing.contains(databaseId)
                          && !existing.contains(node.getProperty(SavedFormat.DATABASE_ID, "")))
              .toList();
      if (overlapped.getAsBoolean()) {
        return 0;
      }
      dropped.forEach(Node::delete);
      tx.commit();
      return dropped.size();
    }
  }

  private Saved load(Transaction tx) {
    Saved saved = new Saved(new TreeMap<>(), new TreeMap<>());
    for (Node node : nodes(tx)) {
      Map<String, Object> properties = node.getAllProperties();
      try {
        Definition definition = SavedFormat.read(properties);
        saved
            .entries()
            .put(
                definition.name(),
                new Entry(
                    definition,
                    properties.get(SavedFormat.STORE_ID),
                    properties.get(SavedFormat.INSTALLATION)));
      } catch (IllegalArgumentException e) {
        saved
            .unreadable()
            .put(
                String.valueOf(properties.get(SavedFormat.NAME)),
                "Its saved definition was left untouched. " + e.getMessage());
      }
    }
    return saved;
  }

  private void change(String otherCall, Consumer<Transaction> edit) {
    try (Transaction tx = begin()) {
      takeTurn(tx);
      edit.accept(tx);
      tx.commit();
    } catch (RuntimeException e) {
      throw refusal(e, otherCall);
    }
  }

  private void takeTurn(Transaction tx) {
    tx.findNodes(DATABASE, "uuid", databaseId).stream().toList().forEach(tx::acquireWriteLock);
  }

  private static DynmatchException refusal(RuntimeException failure, String otherCall) {
    return new DynmatchException(
        "The definition could not be changed in the system database (%s). In a cluster, call dynmatch.%s on system, which reaches the member that writes it.",
        DynmatchException.describe(failure), otherCall);
  }

  /**
   * In place, so that a reader on another member never finds the name missing. What is no part of
   * the definition stays.
   */
  private Node write(Transaction tx, Definition definition) {
    List<Node> former = named(tx, definition.name());
    Node node = former.isEmpty() ? tx.createNode(LABEL) : former.get(0);
    former.stream().skip(1).forEach(Node::delete);
    Map<String, Object> properties = SavedFormat.write(definition, databaseId);
    node.getAllProperties().keySet().stream()
        .filter(
            key ->
                !properties.containsKey(key)
                    && !key.equals(SavedFormat.STORE_ID)
                    && !key.equals(SavedFormat.INSTALLATION))
        .forEach(node::removeProperty);
    properties.forEach(node::setProperty);
    return node;
  }

  private List<Node> named(Transaction tx, String name) {
    return nodes(tx).stream()
        .filter(node -> name.equals(node.getProperty(SavedFormat.NAME, "")))
        .toList();
  }

  private List<Node> nodes(Transaction tx) {
    try (ResourceIterator<Node> nodes = tx.findNodes(LABEL, SavedFormat.DATABASE_ID, databaseId)) {
      return nodes.stream().toList();
    }
  }

  private Transaction begin() {
    return system().beginTx();
  }

  private GraphDatabaseService system() {
    return dbms.database("system");
  }
}
