package org.corelax;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.UUID;
import java.util.function.Function;

/**
 * A path as the library can open it. For one that it cannot, such as an entry of a zip file, a temporary file with the
 * same extensions stands in.
 */
final class LocalFile implements AutoCloseable {
  private final Path path;
  /** Null if the library opens the path itself. */
  private final Path standIn;

  LocalFile(Path path) {
    this.path = path;
    try {
      standIn = isNative(path.toAbsolutePath()) ? null : Files.createTempDirectory("corelax").resolve(plainName(path));
    } catch (IOException cause) {
      throw failure(cause);
    }
  }

  static <T> T read(Path path, Function<byte[], T> reader) {
    try (LocalFile file = new LocalFile(path)) {
      if (file.standIn != null) file.attempt(() -> Files.copy(path, file.standIn));
      return file.pass(reader);
    }
  }

  static <T> T write(Path path, Function<byte[], T> writer) {
    try (LocalFile file = new LocalFile(path)) {
      T result = file.pass(writer);
      file.deliver();
      return result;
    }
  }

  /** Makes a native call with the file's name. Its messages name the caller's path. */
  <T> T pass(Function<byte[], T> call) {
    String name = (standIn == null ? path : standIn).toAbsolutePath().toString();
    try {
      return call.apply(Natives.encode(name));
    } catch (CorelaxException rejection) {
      throw new CorelaxException(rejection.kind(), rejection.getMessage().replace(name, path.toString()));
    }
  }

  /** Puts what the library wrote at the path, whole or not at all. */
  void deliver() {
    if (standIn == null) return;
    attempt(() -> {
      if (Files.isDirectory(path)) throw new IOException("it is a directory");
      Path partial = path.resolveSibling(".corelax-" + UUID.randomUUID());
      try {
        Files.move(Files.copy(standIn, partial), path, REPLACE_EXISTING);
      } finally {
        Files.deleteIfExists(partial);
      }
    });
  }

  @Override
  public void close() {
    if (standIn == null) return;
    attempt(() -> {
      Files.deleteIfExists(standIn);
      Files.deleteIfExists(standIn.getParent());
    });
  }

  /** Whether the path's text, in UTF-8, is the name that the operating system has for it. */
  private static boolean isNative(Path path) {
    String text = path.toString();
    boolean isUtf8 = text.chars().allMatch(c -> c < 128) || "UTF-8".equals(System.getProperty("sun.jnu.encoding"));
    try {
      return path.getFileSystem() == FileSystems.getDefault() && isUtf8 && Path.of(text).equals(path);
    } catch (InvalidPathException unmappable) {
      return false;
    }
  }

  private static String plainName(Path path) {
    String name = String.valueOf(path.getFileName()).replaceAll("[^A-Za-z0-9.+]", "_");
    return "_" + name.substring(Math.max(0, name.length() - 40));
  }

  private interface Step {
    void run() throws IOException;
  }

  private void attempt(Step step) {
    try {
      step.run();
    } catch (IOException | IllegalStateException | UnsupportedOperationException cause) {
      // The last two come from file systems that are closed or read-only.
      throw failure(cause);
    }
  }

  private CorelaxException failure(Exception cause) {
    CorelaxException failure = new CorelaxException(CorelaxException.Kind.IO, path + ": " + cause);
    failure.initCause(cause);
    return failure;
  }
}
