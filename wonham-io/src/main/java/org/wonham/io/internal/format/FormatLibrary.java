package org.wonham.io.internal.format;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.wonham.io.internal.table.Contents;
import org.wonham.io.internal.table.Input;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.write.Encoder;

/** The formats that need large libraries. The module wonham-formats provides them. */
public interface FormatLibrary {
  /** Reads HDF5, and MATLAB's version 7.3. Like the next two, it takes over the input. */
  Contents hdf5(Input input, Settings settings) throws IOException;

  Contents matlab(Input input, Settings settings) throws IOException;

  Contents parquet(Input input, Settings settings) throws IOException;

  Encoder parquet(OutputStream out, List<String> columns) throws IOException;
}
