package org.wonham.io.internal.format;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;
import org.wonham.io.InvalidFileException;

/**
 * Finds the {@link FormatLibrary}: on the class path, or in a jar that the command's jar carries.
 */
public final class FormatLibraries {
  private static final String CARRIED = "META-INF/wonham/formats.jar";

  private static @Nullable FormatLibrary found;

  private FormatLibraries() {}

  /** The provider, for a purpose that a message may name. */
  public static synchronized FormatLibrary load(String purpose) throws IOException {
    if (found == null) {
      ClassLoader own = FormatLibrary.class.getClassLoader();
      found = ServiceLoader.load(FormatLibrary.class, own).findFirst().orElse(null);
      found = found == null ? carried(own, purpose) : found;
    }
    return found;
  }

  /** Classes are loaded only from a jar that is a file, so it is one until the JVM ends. */
  private static FormatLibrary carried(ClassLoader own, String purpose) throws IOException {
    try (InputStream jar = own.getResourceAsStream(CARRIED)) {
      if (jar == null) {
        throw new InvalidFileException(
            purpose + " needs org.wonham:wonham-formats; add it to the class path");
      }
      Path copy = Files.createTempFile("wonham", ".jar");
      URLClassLoader loader = new URLClassLoader(new URL[] {copy.toUri().toURL()}, own);
      Runtime.getRuntime()
          .addShutdownHook(new Thread(() -> discard(copy, loader), "wonham-formats"));
      try (OutputStream out = Files.newOutputStream(copy)) {
        jar.transferTo(out);
      }
      return ServiceLoader.load(FormatLibrary.class, loader).findFirst().orElseThrow();
    }
  }

  /** Windows deletes no open file. Elsewhere the loader stays open for threads that still run. */
  private static void discard(Path copy, URLClassLoader loader) {
    try {
      if (!copy.toFile().delete()) {
        loader.close();
        Files.deleteIfExists(copy);
      }
    } catch (IOException e) {
      // It is in the temporary folder, which the system clears.
    }
  }
}
