package org.wonham.formats.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.wonham.formats.internal.hdf5.Hdf5File;
import org.wonham.formats.internal.matlab.MatlabFile;
import org.wonham.formats.internal.parquet.ParquetEncoder;
import org.wonham.formats.internal.parquet.ParquetRows;
import org.wonham.io.internal.format.FormatLibrary;
import org.wonham.io.internal.table.Contents;
import org.wonham.io.internal.table.Input;
import org.wonham.io.internal.table.Settings;
import org.wonham.io.internal.write.Encoder;

/** The provider of the formats that need large libraries. Each is loaded when it is first met. */
public final class BinaryFormats implements FormatLibrary {
  @Override
  public Contents hdf5(Input input, Settings settings) throws IOException {
    return Hdf5File.open(input, settings);
  }

  @Override
  public Contents matlab(Input input, Settings settings) throws IOException {
    return MatlabFile.open(input, settings);
  }

  @Override
  public Contents parquet(Input input, Settings settings) throws IOException {
    return ParquetRows.table(input);
  }

  @Override
  public Encoder parquet(OutputStream out, List<String> columns) throws IOException {
    return new ParquetEncoder(out, columns);
  }
}
