package org.wonham.cli;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.wonham.cli.command.AnalyzeCommand;
import org.wonham.cli.command.BoundsCommand;
import org.wonham.cli.command.CheckCommand;
import org.wonham.cli.command.CompareCommand;
import org.wonham.cli.command.DecodeCommand;
import org.wonham.cli.command.FilterCommand;
import org.wonham.cli.command.FitCommand;
import org.wonham.cli.command.ForecastCommand;
import org.wonham.cli.command.ReduceCommand;
import org.wonham.cli.command.SchemaCommand;
import org.wonham.cli.command.ScoreCommand;
import org.wonham.cli.command.SimulateCommand;
import org.wonham.cli.command.SmoothCommand;
import org.wonham.cli.command.Subcommand;

/** The subcommands, in the order that help lists them. Only the one asked for is ever loaded. */
enum CommandName {
  ANALYZE,
  FILTER,
  SMOOTH,
  DECODE,
  SCORE,
  FORECAST,
  SIMULATE,
  CHECK,
  FIT,
  COMPARE,
  BOUNDS,
  REDUCE,
  SCHEMA,
  COMPLETION;

  Subcommand create() {
    return switch (this) {
      case ANALYZE -> new AnalyzeCommand();
      case FILTER -> new FilterCommand();
      case SMOOTH -> new SmoothCommand();
      case DECODE -> new DecodeCommand();
      case SCORE -> new ScoreCommand();
      case FORECAST -> new ForecastCommand();
      case SIMULATE -> new SimulateCommand();
      case CHECK -> new CheckCommand();
      case FIT -> new FitCommand();
      case COMPARE -> new CompareCommand();
      case BOUNDS -> new BoundsCommand();
      case REDUCE -> new ReduceCommand();
      case SCHEMA -> new SchemaCommand();
      case COMPLETION -> new CompletionCommand();
    };
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  static @Nullable CommandName named(String label) {
    for (CommandName command : values()) {
      if (command.label().equals(label)) {
        return command;
      }
    }
    return null;
  }
}
