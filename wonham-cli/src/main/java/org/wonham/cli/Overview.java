package org.wonham.cli;

import java.lang.module.ModuleDescriptor;
import java.util.List;
import java.util.Objects;
import org.wonham.VectorModule;
import org.wonham.cli.terminal.Terminal;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Option;

/** {@code wonham} without a subcommand: the list of them, and the version. */
@Command(
    name = "wonham",
    header = "Filters, smooths, decodes and fits hidden Markov chains.",
    synopsisSubcommandLabel = "COMMAND",
    commandListHeading = "%nCommands:%n",
    footer = "%nwonham COMMAND --help gives a command's options and an example.")
final class Overview {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version, and which kernels run.")
  boolean version;

  /** A parser that knows every subcommand. */
  static CommandLine all() {
    CommandLine all = new CommandLine(new Overview());
    for (CommandName command : CommandName.values()) {
      all.addSubcommand(command.label(), Main.parser(command.create()));
    }
    return all.setUsageHelpWidth(100);
  }

  /** Answers a command line that does not start with a subcommand. */
  static void answer(List<String> arguments, Terminal terminal) {
    CommandLine all = all();
    if (arguments.get(0).equals("help")) {
      CommandLine topic = arguments.size() > 1 ? all.getSubcommands().get(arguments.get(1)) : null;
      terminal.print(Objects.requireNonNullElse(topic, all).getUsageMessage(Ansi.OFF));
    } else if (all.parseArgs(arguments.get(0)).isVersionHelpRequested()) {
      terminal.print(version());
    } else {
      terminal.print(all.getUsageMessage(Ansi.OFF));
    }
  }

  private static String version() {
    String version = Overview.class.getPackage().getImplementationVersion();
    ModuleDescriptor module = Overview.class.getModule().getDescriptor();
    version = module == null ? version : module.rawVersion().orElse(version);
    return "wonham "
        + Objects.requireNonNullElse(version, "(not packaged)")
        + "\njava: "
        + Runtime.version()
        + "\nkernels: "
        + VectorModule.describe()
        + "\n";
  }
}
