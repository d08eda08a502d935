package org.wonham.io;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.util.List;

/** The model file's JSON Schema, applied by a validator that shares no code with the reader. */
public final class SchemaCheck {
  private static final SchemaRegistry DRAFT_7 =
      SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7);
  private static final String TEXT = ModelFile.schema();
  private static final Schema SCHEMA = DRAFT_7.getSchema(TEXT);

  private SchemaCheck() {}

  /** What the schema finds wrong with the text of a model file. */
  public static List<String> faults(String modelText) {
    return SCHEMA.validate(modelText, InputFormat.YAML).stream().map(Object::toString).toList();
  }

  /** What draft 7's own schema, which the validator carries, finds wrong with ours. */
  static List<String> faultsOfTheSchema() {
    Schema draft =
        DRAFT_7.getSchema(SchemaLocation.of(SpecificationVersion.DRAFT_7.getDialectId()));
    return draft.validate(TEXT, InputFormat.JSON).stream().map(Object::toString).toList();
  }
}
