package example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class PairingTest {
  @Test
  void runsWithTheDynmatchJarAlone() throws Exception {
    String jar = Files.readString(Path.of("target/runtime-class-path.txt")).strip();
    assertTrue(jar.contains("dynmatch") && !jar.contains(File.pathSeparator), jar);

    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process =
        new ProcessBuilder(
                java, "-cp", jar + File.pathSeparator + "target/classes", "example.Pairing")
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertEquals(
        List.of("+ 0 1", "+ 2 3", "- 1 2", "2 pairs, and 0 is with 1"),
        output.lines().sorted().toList());
  }
}
