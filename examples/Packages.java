import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.corelax.Constraint;
import org.corelax.Solution;
import org.corelax.Solutions;
import org.corelax.Solver;
import org.corelax.Status;

/**
 * Package selection with what-if queries: the smallest installation under each set of wishes, or the wishes and rules
 * that clash. Then the three smallest installations of one package.
 *
 * <pre>java -cp corelax-0.1.0.jar Packages.java</pre>
 */
public final class Packages {
  private final Solver solver;

  private Packages(Solver solver) {
    this.solver = solver;
  }

  /** "vim" says that vim is installed, and "-vim" that it is not. */
  private int literal(String text) {
    return text.startsWith("-") ? -literal(text.substring(1)) : solver.findVariable(text);
  }

  private int[] literals(String... texts) {
    return Arrays.stream(texts).mapToInt(this::literal).toArray();
  }

  private String text(IntStream literals) {
    return literals.mapToObj(x -> (x < 0 ? "-" : "") + solver.variableName(x))
        .sorted()
        .collect(Collectors.joining(" "));
  }

  /** Each dependency lists alternatives, as in "postgres|sqlite". */
  private void declare(String name, long megabytes, String... dependencies) {
    int installed = solver.newVariable(name);
    solver.setLiteralCost(installed, megabytes);
    for (String choice : dependencies) {
      solver.addNamed(
          name + " needs " + choice, Constraint.clause(literals(choice.split("\\|"))).enforcedBy(installed));
    }
  }

  private void whatIf(String... wishes) {
    System.out.print(String.join(" ", wishes) + ": ");
    if (solver.solveAssuming(literals(wishes)) == Status.OPTIMAL) {
      System.out.println("cost " + solver.cost() + " with " + text(Arrays.stream(solver.model()).filter(x -> x > 0)));
    } else {
      var conflict = solver.explain().conflict();
      List<String> rules =
          Arrays.stream(conflict.hards()).mapToObj(solver::constraintName).collect(Collectors.toList());
      System.out.println("impossible because of " + text(Arrays.stream(conflict.literals())) + " and " + rules);
    }
  }

  private void listSmallest(String wish, int count) {
    solver.assume(literal(wish));
    try (Solutions solutions = solver.enumerate()) {
      solutions.stream().limit(count).map(Solution::cost).forEach(cost -> System.out.println(wish + " in " + cost));
    }
  }

  /** Answers a few queries on one solver, which keeps what each of them taught it. */
  public static void main(String[] arguments) {
    try (Solver solver = new Solver()) {
      Packages index = new Packages(solver);
      index.declare("openssl", 6);
      index.declare("sqlite", 2);
      index.declare("backup", 8);
      index.declare("nginx", 5, "openssl");
      index.declare("apache", 12, "openssl");
      index.declare("postgres", 60, "openssl");
      index.declare("wiki", 30, "nginx|apache", "postgres|sqlite");
      index.declare("shop", 45, "apache", "postgres");
      solver.addNamed("one web server", Constraint.atMost(1, index.literals("nginx", "apache")));
      // A recommended package is left out only where it would add more than it is worth.
      solver.addSoft(Constraint.clause(index.literal("backup")).enforcedBy(index.literal("postgres")), 20);

      index.whatIf("wiki");
      index.whatIf("wiki", "-sqlite");
      index.whatIf("wiki", "shop");
      index.whatIf("wiki", "shop", "nginx");
      index.listSmallest("wiki", 3);
    }
  }
}
