package org.dynmatch.neo4j.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.dynmatch.model.Definition;
import org.dynmatch.plugin.PluginTest;
import org.junit.jupiter.api.Test;
import org.neo4j.kernel.internal.GraphDatabaseAPI;

class DefinitionStoreTest extends PluginTest {
  /** Reads in Neo4j are not snapshots, and a mix of two definitions could lack the pins. */
  @Test
  void aReadBesideCommitsFindsOneWholeDefinition() throws Exception {
    DefinitionStore store =
        new DefinitionStore(
            NEO4J.databaseManagementService(),
            ((GraphDatabaseAPI) graph()).databaseId().databaseId().uuid().toString());
    List<Definition> both =
        List.of(
            StartRequest.parse("rw", null, Map.of("pinProperty", "pin")).definition(),
            StartRequest.parse("greedy", null, Map.of("excludeProperty", "no")).definition());
    store.install(present -> both.get(0));

    CompletableFuture<?> installs =
        inThread(
            () -> {
              for (int i = 1; i <= Integer.getInteger("writes", 60); i++) {
                Definition next = both.get(i % 2);
                store.install(present -> next);
              }
              return true;
            });
    try {
      while (!installs.isDone()) {
        DefinitionStore.Saved saved = store.load();
        assertThat(saved.unreadable()).isEmpty();
        assertThat(saved.entries().get("default").definition()).isIn(both);
      }
    } finally {
      installs.get();
    }
  }
}
