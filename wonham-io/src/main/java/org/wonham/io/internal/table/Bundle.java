package org.wonham.io.internal.table;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Recordings that come together: the files of a folder or an archive, or the traces of a file.
 *
 * @param idName what to call the column that tells them apart
 * @param members at least one
 * @param owner what they are read from, if that must be closed
 */
public record Bundle(String idName, List<? extends Member> members, @Nullable Closeable owner)
    implements Contents {
  /** One of them, which can be opened again for as long as its bundle is. */
  public interface Member {
    String label();

    Contents open(Settings settings) throws IOException;

    /** Whether it is a pipe, whose bytes come only once. */
    default boolean isLive() {
      return false;
    }
  }

  @Override
  public void close() throws IOException {
    if (owner != null) {
      owner.close();
    }
  }
}
