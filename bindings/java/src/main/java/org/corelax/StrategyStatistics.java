package org.corelax;

/** What one strategy has done since its solver was created. */
public final class StrategyStatistics {
  private final String name;
  private final long ticks;
  private final long turns;
  private final long models;
  private final long bounds;

  StrategyStatistics(long solver, int index) {
    name = Natives.decode(Natives.strategyName(solver, index));
    ticks = Natives.statistic(solver, Natives.encode(name + ".ticks"));
    turns = Natives.statistic(solver, Natives.encode(name + ".turns"));
    models = Natives.statistic(solver, Natives.encode(name + ".models"));
    bounds = Natives.statistic(solver, Natives.encode(name + ".bounds"));
  }

  /** Its name in the log and in the {@code skip} option. */
  public String name() {
    return name;
  }

  /** Its counted work. */
  public long ticks() {
    return ticks;
  }

  /** The time slices that it got. */
  public long turns() {
    return turns;
  }

  /** How often it found a better model. */
  public long models() {
    return models;
  }

  /** How often it raised the lower bound. */
  public long bounds() {
    return bounds;
  }
}
