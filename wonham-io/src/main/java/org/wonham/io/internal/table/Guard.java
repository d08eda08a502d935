package org.wonham.io.internal.table;

import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.wonham.io.InvalidFileException;

/** Turns whatever a library throws at a damaged file into a refusal of that file. */
public record Guard(InputName source, String format) {
  /** A call into the library. */
  public interface Call<T> {
    T run() throws IOException;
  }

  public <T> T run(Call<T> call) {
    try {
      return call.run();
    } catch (InvalidFileException e) {
      throw e;
    } catch (OutOfMemoryError e) {
      throw tooLarge(e);
    } catch (IOException
        | RuntimeException
        | StackOverflowError
        | AssertionError
        | InternalError e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof InvalidFileException refusal) {
          throw refusal;
        }
      }
      throw source.error(
          "this " + format + " file is damaged or cut short; copy or save it again", e);
    }
  }

  /** Refuses to hold so many bytes at once, if the heap has no room for them. */
  public void requireRoom(double bytes) {
    if (!Limits.fitsHeap(bytes)) {
      throw tooLarge(new OutOfMemoryError(bytes + " bytes"));
    }
  }

  private InvalidFileException tooLarge(Throwable cause) {
    return source.error(
        "this "
            + format
            + " file is damaged, or has a part too large for "
            + (Runtime.getRuntime().maxMemory() >> 20)
            + " MB of memory; if it is whole, allow more (JAVA_OPTS=-Xmx8g)",
        cause);
  }

  /** Fails the call that it is made in, unless what a sound file has holds. */
  public static void require(boolean holds, String what) {
    if (!holds) {
      throw new IllegalStateException("expected " + what);
    }
  }

  /** Rows that are opened and read under this guard. */
  public RowSource rows(Call<RowSource> opening) {
    RowSource rows = run(opening);
    Call<Optional<Row>> next = () -> Optional.ofNullable(rows.next(true));
    return new RowSource() {
      @Override
      public @Nullable Row next(boolean wait) {
        return run(next).orElse(null);
      }

      @Override
      public void close() throws IOException {
        rows.close();
      }
    };
  }
}
