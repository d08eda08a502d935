package org.wonham.cli.command;

import java.io.IOException;
import org.wonham.io.ModelFile;
import picocli.CommandLine.Command;

@Command(
    name = "schema",
    header = "The JSON Schema of model files, for editors and validators.",
    footer = "  wonham schema > model.schema.json")
public final class SchemaCommand extends Subcommand {
  @Override
  public void run() throws IOException {
    terminal().print(ModelFile.schema());
  }
}
