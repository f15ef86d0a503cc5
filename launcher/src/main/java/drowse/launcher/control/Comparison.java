package drowse.launcher.control;

/** How {@code expect} compares a key with a value. */
enum Comparison {
  IS,
  NOT,
  UNDER,
  OVER,
  AT_LEAST,
  AT_MOST;

  /** Takes the sign of actual minus expected. */
  boolean holds(int order) {
    return switch (this) {
      case IS -> order == 0;
      case NOT -> order != 0;
      case UNDER -> order < 0;
      case OVER -> order > 0;
      case AT_LEAST -> order >= 0;
      case AT_MOST -> order <= 0;
    };
  }
}
