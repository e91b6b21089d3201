package org.corelax;

/** An option's name and meaning. */
public final class OptionInfo {
  private final String name;
  private final String help;
  private final String values;

  OptionInfo(long pointer, int index) {
    name = Natives.decode(Natives.optionInfo(pointer, index, 0));
    help = Natives.decode(Natives.optionInfo(pointer, index, 1));
    values = Natives.decode(Natives.optionInfo(pointer, index, 2));
  }

  /** The name that {@link Solver#setOption} takes. */
  public String name() {
    return name;
  }

  /** What the option does, in one sentence. */
  public String help() {
    return help;
  }

  /** The values that the option takes, in words. */
  public String values() {
    return values;
  }
}
