package drowse.nvme.retained;

/** A part of the drive that keeps something without power. */
public interface Retainer {
  void save(RetainedState state);

  /** Called once, before the first power-on. */
  void restore(RetainedState state);
}
