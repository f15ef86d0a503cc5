package drowse.pcie;

/** The host's interrupt inputs. */
public interface Interrupts {
  void signalMsix(int vector);

  /** Sets the level of the INTx line. */
  void setIntx(boolean asserted);
}
