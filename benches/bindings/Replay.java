import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.corelax.Solver;
import org.corelax.Status;

/** Makes a file's calls through the jar, in a cold JVM: Replay FILE [bulk]. inputs.py describes the file. */
final class Replay {
  private final Solver solver = new Solver();
  private long firstSolve;
  private long checksum;

  private void addEach(int[][] clauses) {
    for (int[] clause : clauses) solver.addClause(clause);
  }

  private void solve(int[] wanted, int count) {
    if (firstSolve == 0) firstSolve = System.nanoTime();
    if (solver.solve() != Status.OPTIMAL) return;
    checksum += 1 + solver.cost();
    for (int i = 0; i < count; i++) checksum += solver.value(wanted[i]) ? 1 : 0;
  }

  private static int[][] split(int[] literals) {
    List<int[]> clauses = new ArrayList<>();
    for (int first = 0, last = 0; last < literals.length; last++) {
      if (literals[last] != 0) continue;
      clauses.add(Arrays.copyOfRange(literals, first, last));
      first = last + 1;
    }
    return clauses.toArray(new int[0][]);
  }

  private static final class Call {
    final int kind;
    final int[] arguments;
    final int[][] clauses;

    Call(IntBuffer numbers, boolean inBulk) {
      kind = numbers.get();
      arguments = new int[numbers.get()];
      numbers.get(arguments);
      clauses = kind == 'h' && !inBulk ? split(arguments) : null;
    }
  }

  private void make(Call call, int[] wanted) {
    int[] arguments = call.arguments;
    if (call.kind == 'h' && call.clauses == null) solver.addClauses(arguments);
    if (call.kind == 'h' && call.clauses != null) addEach(call.clauses);
    if (call.kind == 'w') solver.setLiteralCost(arguments[0], (long) arguments[1] << 31 | arguments[2]);
    if (call.kind == 'a') solver.assume(arguments[0]);
    if (call.kind == 's') solve(wanted, arguments[0]);
  }

  public static void main(String[] arguments) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(Path.of(arguments[0])));
    IntBuffer numbers = bytes.order(ByteOrder.nativeOrder()).asIntBuffer();
    List<Call> calls = new ArrayList<>();
    while (numbers.hasRemaining()) calls.add(new Call(numbers, arguments.length > 1));
    int[] wanted = calls.get(0).arguments;
    // As in C, loading the library is not timed.
    new Solver().close();

    long start = System.nanoTime();
    Replay replay = new Replay();
    for (Call call : calls) replay.make(call, wanted);
    double seconds = (System.nanoTime() - start) / 1e9;
    System.out.println(
        seconds + " " + (replay.firstSolve - start) / 1e9 + " 0 " + Long.toUnsignedString(replay.checksum));
  }
}
