package org.corelax;

import static org.corelax.Natives.decode;
import static org.corelax.Natives.encode;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The part of {@link Solver} that sets options and reads counters. */
abstract class Settings extends Modeller {
  Settings(Handle handle) {
    super(handle);
  }

  /** Sets an option by name. {@link #options} lists them. */
  public void setOption(String name, String value) {
    try (Handle open = handle.open()) {
      Natives.setOption(open.pointer, encode(name), encode(value));
    }
  }

  /** An option's value, as {@link #setOption} takes it. */
  public String option(String name) {
    try (Handle open = handle.open()) {
      return decode(Natives.getOption(open.pointer, encode(name)));
    }
  }

  /** Every option. */
  public List<OptionInfo> options() {
    try (Handle open = handle.open()) {
      List<OptionInfo> all = new ArrayList<>();
      for (int index = 0; index < Natives.optionCount(); index++) all.add(new OptionInfo(open.pointer, index));
      return all;
    }
  }

  /** Limits the time of each solve. Null removes the limit. */
  public void setTimeLimit(Duration limit) {
    try (Handle open = handle.open()) {
      Natives.setTimeLimit(
          open.pointer, limit == null ? Double.POSITIVE_INFINITY : limit.getSeconds() + limit.getNano() / 1e9);
    }
  }

  /** Limits the conflicts of each solve, on each thread. {@code Long.MAX_VALUE} removes the limit. */
  public void setConflictLimit(long conflicts) {
    try (Handle open = handle.open()) {
      Natives.require(conflicts >= 0, "a conflict limit cannot be negative");
      Natives.setConflictLimit(open.pointer, conflicts == Long.MAX_VALUE ? -1 : conflicts);
    }
  }

  /** Ends each solve at a model whose objective value is this or better. The option's value "none" removes it. */
  public void setTarget(long target) {
    setOption("target", Long.toString(target));
  }

  /** Ends each solve once its cost is no further than this from its lower bound. */
  public void setAbsoluteGap(long gap) {
    setOption("absolute-gap", Long.toString(gap));
  }

  /** Ends each solve once its cost is no further from its lower bound than this share of the cost. */
  public void setRelativeGap(double gap) {
    setOption("relative-gap", Double.toString(gap));
  }

  /** Switches these techniques on. All start so. */
  public void enable(Technique... techniques) {
    try (Handle open = handle.open()) {
      Natives.enableTechniques(open.pointer, Technique.flags(techniques));
    }
  }

  /** Switches these techniques off. */
  public void disable(Technique... techniques) {
    try (Handle open = handle.open()) {
      Natives.disableTechniques(open.pointer, Technique.flags(techniques));
    }
  }

  /** Whether the technique is switched on. */
  public boolean isEnabled(Technique technique) {
    try (Handle open = handle.open()) {
      return (Natives.enabledTechniques(open.pointer) & Technique.flags(technique)) != 0;
    }
  }

  /** A counter of the work done since the solver was created, such as {@code oracle_calls}. */
  public long statistic(String name) {
    try (Handle open = handle.open()) {
      return Natives.statistic(open.pointer, encode(name));
    }
  }

  /** Every counter by name. */
  public Map<String, Long> statistics() {
    try (Handle open = handle.open()) {
      Map<String, Long> all = new LinkedHashMap<>();
      for (int index = 0; index < Natives.statisticCount(); index++) {
        String name = decode(Natives.statisticName(open.pointer, index));
        all.put(name, statistic(name));
      }
      return all;
    }
  }

  /** The counters of each strategy that has run, in the order of their first turns. */
  public List<StrategyStatistics> strategies() {
    try (Handle open = handle.open()) {
      List<StrategyStatistics> all = new ArrayList<>();
      for (int index = 0; index < Natives.strategyCount(open.pointer); index++) {
        all.add(new StrategyStatistics(open.pointer, index));
      }
      return all;
    }
  }
}
