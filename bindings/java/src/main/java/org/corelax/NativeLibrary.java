package org.corelax;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** Finds and loads the native library. */
final class NativeLibrary {
  private static final String PROPERTY = "corelax.library";
  private static final String NAME = "libcorelax_jni.so";

  private static boolean isLoaded;

  private NativeLibrary() {}

  /** Not a static initialiser, so that every failed attempt tells its cause and a later one can succeed. */
  static synchronized void load() {
    if (isLoaded) return;
    String override = System.getProperty(PROPERTY);
    try {
      if (override == null) {
        loadCopy(bundled());
      } else {
        loadFile(Path.of(override).toAbsolutePath());
      }
    } catch (IOException | UnsatisfiedLinkError cause) {
      String advice = ". The property " + PROPERTY + " sets the path of " + NAME + ".";
      throw new UnsatisfiedLinkError("cannot load Corelax: " + cause + advice);
    }
    isLoaded = true;
  }

  private static InputStream bundled() throws IOException {
    String system = System.getProperty("os.name").toLowerCase(Locale.ROOT);
    String platform = system + "-" + System.getProperty("os.arch").replace("amd64", "x86_64");
    InputStream stream = NativeLibrary.class.getResourceAsStream("native/" + platform + "/" + NAME);
    if (stream == null) throw new IOException("the jar has no library for " + platform);
    return stream;
  }

  private static void loadFile(Path path) throws IOException {
    try {
      System.load(path.toString());
    } catch (UnsatisfiedLinkError error) {
      if (!String.valueOf(error.getMessage()).contains("another classloader")) throw error;
      loadCopy(Files.newInputStream(path));
    }
  }

  /** The JVM gives a file to one class loader only, so each gets a copy of its own. */
  private static void loadCopy(InputStream source) throws IOException {
    try (source) {
      Path directory = Files.createTempDirectory("corelax").toAbsolutePath();
      Path copy = directory.resolve(NAME);
      try {
        Files.copy(source, copy);
        System.load(copy.toString());
      } finally {
        // Not Files.delete: a leftover is no reason to fail.
        copy.toFile().delete();
        directory.toFile().delete();
      }
    }
  }
}
