package org.wonham.cli.stream;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.wonham.cli.terminal.Terminal;
import org.wonham.io.InvalidFileException;

/**
 * Keeps a second run off a checkpoint. The lock is the system's, so it ends with its process,
 * however that ends. It is on a file beside the checkpoint, which is itself replaced at each save.
 */
final class CheckpointLock implements AutoCloseable {
  /** Closing any channel to a file would give up this process's lock on it. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path file;
  private @Nullable FileChannel channel;
  private boolean closed;

  CheckpointLock(Path checkpoint, Terminal terminal) {
    Path target = resolve(checkpoint);
    file = target.resolveSibling(target.getFileName() + ".lock");
    if (!HELD.add(file)) {
      throw inUse(checkpoint);
    }
    try {
      if (!acquire()) {
        HELD.remove(file);
        throw inUse(checkpoint);
      }
    } catch (IOException e) {
      terminal.warn(
          checkpoint + ": cannot be locked (" + e.getMessage() + "); let no other run use it");
    }
  }

  /** The same path by whatever links the checkpoint is named, even before it exists. */
  private static Path resolve(Path checkpoint) {
    Path path = checkpoint.toAbsolutePath();
    try {
      while (Files.isSymbolicLink(path)) {
        path = path.resolveSibling(Files.readSymbolicLink(path));
      }
      return Objects.requireNonNull(path.getParent()).toRealPath().resolve(path.getFileName());
    } catch (IOException e) {
      return path;
    }
  }

  private static InvalidFileException inUse(Path checkpoint) {
    return new InvalidFileException(
        checkpoint
            + ": the checkpoint is in use by another run; stop that one, or use another --state"
            + " file");
  }

  /** A run deletes the file as it ends, so a lock counts only if that file still has the name. */
  private boolean acquire() throws IOException {
    while (channel == null) {
      Object before = identity();
      FileChannel opened =
          FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      try {
        if (opened.tryLock() == null) {
          return false;
        }
        channel = before != null && before.equals(identity()) ? opened : null;
      } finally {
        if (channel == null) {
          opened.close();
        }
      }
    }
    return true;
  }

  private @Nullable Object identity() throws IOException {
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      return Objects.requireNonNullElse(attributes.fileKey(), attributes.creationTime());
    } catch (NoSuchFileException e) {
      return null;
    }
  }

  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    try (FileChannel held = channel) {
      if (held != null) {
        Files.deleteIfExists(file);
      }
    } catch (IOException e) {
      // A file that is left behind holds no lock.
    } finally {
      HELD.remove(file);
    }
  }
}
