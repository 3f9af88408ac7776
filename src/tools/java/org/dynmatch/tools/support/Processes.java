package org.dynmatch.tools.support;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Child processes that do not outlive this one. */
public final class Processes {
  private Processes() {}

  /** Starts a process that is killed, with its own children, when closed or when this one ends. */
  public static OnExit<Process> start(ProcessBuilder builder) throws IOException {
    return OnExit.open(
        builder::start,
        process -> {
          List<ProcessHandle> descendants = process.descendants().toList();
          process.destroyForcibly();
          descendants.forEach(ProcessHandle::destroyForcibly);
          process.onExit().join();
        });
  }

  /** Describes a JVM with the class path of this one, and its options after any defaults. */
  public static ProcessBuilder java(String mainClass, List<String> args, String... defaults) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(defaults));
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(List.of("-cp", absoluteClassPath(), mainClass));
    command.addAll(args);
    return new ProcessBuilder(command);
  }

  private static String absoluteClassPath() {
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .map(entry -> Path.of(entry).toAbsolutePath().toString())
        .collect(Collectors.joining(File.pathSeparator));
  }
}
