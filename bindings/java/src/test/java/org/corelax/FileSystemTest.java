package org.corelax;

import static org.corelax.Problems.addCycle;
import static org.corelax.Problems.assertRejected;
import static org.corelax.Problems.optimum;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.corelax.CorelaxException.Kind;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Paths in a zip file whose text also names a file on disk, which must be neither read nor written. */
class FileSystemTest {
  private static final String ON_DISK = "7 0\n";

  private final Solver solver = new Solver();
  private FileSystem zip;
  private Path twin;
  private Path entry;

  @BeforeEach
  void open(@TempDir Path directory) throws IOException {
    zip = FileSystems.newFileSystem(URI.create("jar:" + directory.resolve("a.zip").toUri()), Map.of("create", "true"));
    twin = Files.writeString(directory.resolve("problem.wcnf"), ON_DISK);
    entry = zip.getPath(twin.toString());
    Files.createDirectories(entry.getParent());
  }

  @AfterEach
  void close() throws IOException {
    solver.close();
    zip.close();
    assertEquals(ON_DISK, Files.readString(twin));
  }

  @Test
  void anEntryIsLoadedByItsOwnContentAndExtension() throws IOException {
    assertRejected(Kind.IO, () -> solver.load(entry));
    Files.writeString(entry, "h 1 two 0\n");
    assertTrue(assertRejected(Kind.PARSE, () -> solver.load(entry)).startsWith(entry + ":1:"));
    solver.load(Files.writeString(entry, "p cnf 1 2\n1 0\n-1 0\n"));
    assertEquals(1, optimum(solver));
  }

  @Test
  void anEntryIsWrittenWholeOrNotAtAll() throws IOException {
    addCycle(solver, 5);
    Path packed = entry.resolveSibling("problem.wcnf.gz");
    solver.write(packed, Format.WCNF);
    assertEquals(0x1f, Files.readAllBytes(packed)[0]);
    solver.write(entry, Format.WCNF);
    assertRejected(Kind.UNSUPPORTED, () -> solver.write(entry, Format.CNF));
    assertRejected(Kind.IO, () -> solver.write(zip.getPath("/no/such/file"), Format.WCNF));
    try (Solver reader = new Solver()) {
      reader.load(entry);
      assertEquals(3, optimum(reader));
    }
  }

  @Test
  void aProofAndItsProblemMayBeEntries() throws IOException {
    Path problem = entry.resolveSibling("problem.opb");
    solver.load(Files.writeString(problem, "min: -2 x1 -3 x2 ;\n-1 x1 -1 x2 >= -1 ;\n"));
    assertEquals(-3, optimum(solver));
    assertRejected(Kind.UNSUPPORTED, () -> solver.writeProofFor(problem, problem));
    assertEquals(solver.exactCost(), solver.writeProofFor(problem, entry).lowerBound().orElseThrow());
    assertEquals(Status.UNSATISFIABLE, solver.solveAssuming(1, 2));
    Certified found = solver.writeProof(problem, entry);
    assertTrue(found.status() == Status.UNSATISFIABLE && found.cost().isEmpty());
    assertTrue(Files.readString(entry).contains("conclusion"));
  }

  @Test
  void aRecordingArrivesWhenItStopsOrTheSolverCloses() throws IOException {
    assertRejected(Kind.IO, () -> solver.startRecording(zip.getPath("/no/such/file")));
    addCycle(solver, 5);
    for (Runnable end : new Runnable[] {solver::stopRecording, solver::close}) {
      solver.startRecording(entry);
      assertRejected(Kind.STATE, () -> solver.startRecording(twin));
      assertEquals(3, optimum(solver));
      end.run();
      assertTrue(Files.readString(entry).endsWith("s 30 3\n"));
    }
  }
}
