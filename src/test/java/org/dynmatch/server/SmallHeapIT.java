package org.dynmatch.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The matching gives way before the server's heap runs out. */
class SmallHeapIT {
  @Test
  void aMatchingThatOutgrowsTheHeapFailsAndItsStartIsRefused(@TempDir Path home) throws Exception {
    try (Server db = new Server(home, 256)) {
      db.start(Server.JAR);
      db.run("CALL dynmatch.start()");
      for (int i = 0; i < 200 && !db.status().get("state").equals("FAILED"); i++) {
        db.run("UNWIND range(1, 5000) AS i CREATE ()-[:E]->()");
      }
      assertThat(db.status()).containsEntry("state", "FAILED").containsEntry("memoryBytes", 0L);
      assertThat((String) db.status().get("error")).contains("of the heap");
      db.run(
          "UNWIND range(1, 200000) AS i CALL () { CREATE ()-[:E]->() } IN TRANSACTIONS OF 5000 ROWS");

      db.run("CALL dynmatch.stop()");
      assertThatThrownBy(() -> db.run("CALL dynmatch.start()"))
          .hasMessageMatching(
              "(?s).*needs up to [\\d.]+ MiB more of the heap, but only [\\d.]+ MiB is free.*");
      assertThat(db.run("CALL dynmatch.status()")).isEmpty();
      assertThat(db.count("MATCH ()-[r]->() RETURN count(r)")).isGreaterThan(200_000);
      assertThat(db.log()).doesNotContain("OutOfMemory");
    }
  }
}
