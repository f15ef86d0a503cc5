package drowse.launcher.workload;

/** The lines of one tool. */
interface Dialect {
  /** Takes the present line, or throws with what is wrong with it. */
  void take(Line line);

  /** What the user should know if no line was a command. */
  String whyEmpty();
}
