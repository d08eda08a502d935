package org.wonham.cli;

import org.wonham.cli.command.Subcommand;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
    name = "completion",
    header = "A script that makes Tab complete commands and options in bash and zsh.",
    footer = "  source <(wonham completion)")
final class CompletionCommand extends Subcommand {
  @Override
  public void run() {
    terminal().print(AutoComplete.bash("wonham", Overview.all()));
  }
}
