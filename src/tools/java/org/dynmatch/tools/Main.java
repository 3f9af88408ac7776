package org.dynmatch.tools;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.dynmatch.tools.bench.BenchCommand;
import org.dynmatch.tools.benchneo4j.BenchNeo4jCommand;
import org.dynmatch.tools.demo.DemoCommand;
import org.dynmatch.tools.solve.SolveCommand;
import org.dynmatch.tools.support.OnExit;
import org.dynmatch.tools.support.Table;
import org.dynmatch.tools.support.ToolException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The entry point of {@code bin/dynmatch}. It turns every failure into a message. */
@Command(
    name = "dynmatch",
    description =
        "Finds the best pairs in a file, and shows and measures dynmatch, the Neo4j plugin that keeps a matching current.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      SolveCommand.class,
      DemoCommand.class,
      BenchCommand.class,
      BenchNeo4jCommand.class
    })
public final class Main {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private Main() {}

  /** Runs a command and exits with its status. */
  // Java 22 to 24 always have a console, and so keep the terminal's encoding.
  @SuppressWarnings("SystemConsoleNull")
  public static void main(String[] args) {
    Charset terminal = Charset.forName(System.getProperty("native.encoding"));
    // What goes into a file or a pipe must not lose letters that the terminal lacks.
    Charset results = System.console() == null ? StandardCharsets.UTF_8 : terminal;
    System.exit(
        run(
            new PrintWriter(System.out, true, results),
            new PrintWriter(System.err, true, terminal),
            args));
  }

  /** Runs a command, and returns its exit status. */
  @CanIgnoreReturnValue
  static int run(PrintWriter out, PrintWriter err, String... args) {
    CommandLine line =
        new CommandLine(new Main())
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setUsageHelpWidth(100)
            .setParameterExceptionHandler(
                (e, unused) -> fail(err, Table.printable(misuse(e)), ExitCode.USAGE))
            .setExecutionExceptionHandler(
                (e, command, parsed) -> fail(err, ToolException.printable(e), ExitCode.SOFTWARE));
    try {
      return line.execute(args.length == 0 ? new String[] {"--help"} : args);
    } catch (OutOfMemoryError | NoClassDefFoundError e) {
      return fail(err, ToolException.printable(e), ExitCode.SOFTWARE);
    }
  }

  private static String misuse(ParameterException e) {
    return "%s (see '%s --help')"
        .formatted(e.getMessage(), e.getCommandLine().getCommandSpec().qualifiedName());
  }

  private static int fail(PrintWriter err, String message, int status) {
    // After Ctrl-C, work fails because what it uses is being closed. That is no news.
    if (!OnExit.isExiting()) {
      err.println("dynmatch: " + message);
    }
    return status;
  }
}
