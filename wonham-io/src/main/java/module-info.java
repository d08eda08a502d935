/** Model files, recordings and result tables. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings("module") // The formats module is built after this one.
module org.wonham.io {
  requires transitive org.wonham.core;
  requires org.snakeyaml.engine;
  requires java.xml;
  requires tools.jackson.core;

  exports org.wonham.io;
  exports org.wonham.io.internal.array to
      org.wonham.formats;
  exports org.wonham.io.internal.format to
      org.wonham.formats;
  exports org.wonham.io.internal.table to
      org.wonham.formats;
  exports org.wonham.io.internal.text to
      org.wonham.formats;
  exports org.wonham.io.internal.write to
      org.wonham.formats;

  uses org.wonham.io.internal.format.FormatLibrary;
}
