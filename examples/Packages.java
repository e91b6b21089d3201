import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.corelax.Relation;
import org.corelax.Solver;
import org.corelax.Status;

/**
 * Package selection with what-if queries: the smallest installation under each set of wishes, or the wishes that clash.
 *
 * <pre>java -cp corelax-0.1.0.jar Packages.java</pre>
 */
public final class Packages {
  private final Solver solver;
  private final List<String> names = new ArrayList<>();

  private Packages(Solver solver) {
    this.solver = solver;
  }

  /** "vim" says that vim is installed, and "-vim" that it is not. */
  private int literal(String text) {
    if (text.startsWith("-")) return -literal(text.substring(1));
    if (!names.contains(text)) names.add(text);
    return names.indexOf(text) + 1;
  }

  private int[] literals(String... texts) {
    return List.of(texts).stream().mapToInt(this::literal).toArray();
  }

  /** Each dependency lists alternatives, as in "postgres|sqlite". */
  private void declare(String name, long megabytes, String... dependencies) {
    solver.setLiteralCost(literal(name), megabytes);
    for (String alternatives : dependencies) solver.addClause(literals(("-" + name + "|" + alternatives).split("\\|")));
  }

  private void conflict(String first, String second) {
    solver.addLinear(new long[] {1, 1}, literals(first, second), Relation.AT_MOST, 1);
  }

  /** The recommended package is left out only where it would add more than it is worth. */
  private void recommend(String name, String recommended, long worth) {
    solver.addSoftClause(literals("-" + name, recommended), worth);
  }

  private void whatIf(String... wishes) {
    for (int wish : literals(wishes)) solver.assume(wish);
    StringJoiner answer = new StringJoiner(" ").add(String.join(" ", wishes) + ":");
    if (solver.solve() == Status.OPTIMAL) {
      answer.add("cost " + solver.cost() + " with");
      names.stream().filter(name -> solver.value(literal(name))).sorted().forEach(answer::add);
    } else {
      answer.add("impossible because of");
      List.of(wishes).stream().filter(wish -> solver.failed(literal(wish))).forEach(answer::add);
    }
    System.out.println(answer);
  }

  /** Answers a few queries on one solver, which keeps what each of them taught it. */
  public static void main(String[] arguments) {
    try (Solver solver = new Solver()) {
      Packages index = new Packages(solver);
      index.declare("wiki", 30, "nginx|apache", "postgres|sqlite");
      index.declare("shop", 45, "apache", "postgres");
      index.declare("nginx", 5, "openssl");
      index.declare("apache", 12, "openssl");
      index.declare("postgres", 60, "openssl");
      index.declare("sqlite", 2);
      index.declare("openssl", 6);
      index.declare("backup", 8);
      index.conflict("nginx", "apache");
      index.recommend("postgres", "backup", 20);

      index.whatIf("wiki");
      index.whatIf("wiki", "-sqlite");
      index.whatIf("wiki", "shop");
      index.whatIf("shop", "nginx");
    }
  }
}
