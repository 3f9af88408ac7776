package org.dynmatch.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the packaged jar holds, and how it behaves on a Neo4j that it does not fit. */
class JarIT {
  @Test
  void holdsOurClassesAndRelocatedFastutilAlone() throws IOException {
    assertThat(Files.size(Server.JAR)).isLessThan(3_000_000);
    assertThat(files(Server.JAR))
        .anyMatch(name -> name.startsWith("org/dynmatch/fastutil/"))
        .noneMatch(name -> name.startsWith("org/dynmatch/tools/"))
        .filteredOn(name -> !name.startsWith("org/dynmatch/"))
        .containsExactlyInAnyOrder(
            "META-INF/MANIFEST.MF",
            "META-INF/services/org.neo4j.kernel.extension.ExtensionFactory");
  }

  @Test
  void comesWithSourcesAndJavadoc() throws IOException {
    assertThat(files(Server.JAR.resolveSibling("dynmatch-sources.jar")))
        .contains("org/dynmatch/matcher/Matcher.java");
    assertThat(files(Server.JAR.resolveSibling("dynmatch-javadoc.jar")))
        .contains("org/dynmatch/matcher/Matcher.html");
  }

  @Test
  void theToolsJarSolvesAloneOutsideTheProject(@TempDir Path elsewhere) throws Exception {
    Files.copy(Server.JAR.resolveSibling("dynmatch-tools.jar"), elsewhere.resolve("tools.jar"));
    try (Workbook book =
        new Workbook(Files.newOutputStream(elsewhere.resolve("pairs.xlsx")), "test", "1.0")) {
      Worksheet sheet = book.newWorksheet("Pairs");
      List<String> cells = List.of("source", "target", "Zo\u00eb", "Ben");
      IntStream.range(0, 4).forEach(i -> sheet.value(i / 2, i % 2, cells.get(i)));
    }

    assertThat(runTools(elsewhere, "solve", "pairs.xlsx"))
        .contains("source,target\nZo\u00eb,Ben\n");
    assertThat(runTools(elsewhere, "demo")).contains("bin/dynmatch").doesNotContain("\tat ");
  }

  private static String runTools(Path directory, String... args) throws IOException {
    ProcessBuilder java =
        new ProcessBuilder(
            Path.of(System.getProperty("server.java.home"), "bin", "java").toString(),
            "-jar",
            "tools.jar");
    java.command().addAll(List.of(args));
    Process process = java.directory(directory.toFile()).redirectErrorStream(true).start();
    return new String(process.getInputStream().readAllBytes(), UTF_8);
  }

  /** To the JVM, a jar that calls a method of another name is a Neo4j that has renamed it. */
  @Test
  @Tag("slow")
  void onUnknownInternalsTheServerStartsAndStartSaysWhyNot(@TempDir Path home) throws Exception {
    Path jar = Files.copy(Server.JAR, home.resolve("misfit.jar"));
    try (FileSystem zip = FileSystems.newFileSystem(jar)) {
      Path editor = zip.getPath("org/dynmatch/neo4j/kernel/TryLocks.class");
      String bytes = Files.readString(editor, ISO_8859_1);
      Files.writeString(editor, bytes.replace("tryExclusiveLock", "tryExclusiveGrip"), ISO_8859_1);
    }
    try (Server db = new Server(home, 512)) {
      db.start(jar);
      db.connect("a-b");
      assertThatThrownBy(() -> db.run("CALL dynmatch.start()"))
          .hasMessageContainingAll("cannot run on this version of Neo4j", "tryExclusiveGrip");
      assertThat(db.log()).contains("cannot run on this version of Neo4j");
    }
  }

  private static List<String> files(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return zip.stream().filter(entry -> !entry.isDirectory()).map(ZipEntry::getName).toList();
    }
  }
}
