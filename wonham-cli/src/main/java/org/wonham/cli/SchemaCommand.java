package org.wonham.cli;

import java.io.IOException;
import org.wonham.io.ModelFile;
import picocli.CommandLine.Command;

@Command(
    name = "schema",
    header = "The JSON Schema of model files, for editors and validators.",
    footer = "  wonham schema > model.schema.json")
final class SchemaCommand extends Subcommand {
  @Override
  void run() throws IOException {
    terminal().print(ModelFile.schema());
  }
}
