package drowse.nvme.io;

import drowse.nvme.text.Names;
import java.util.Locale;

/** What a loss of power takes of the writes that nothing has made durable. */
public record CacheLoss(Kind kind, long seed) {
  public static final CacheLoss NONE = new CacheLoss(Kind.NONE, 0);
  private static final long DEFAULT_SEED = 1;

  /** How much. */
  public enum Kind {
    NONE,
    ALL,
    /** Each write is kept, lost or torn between blocks, whatever its order. */
    RANDOM
  }

  /** Reads {@code none|all|random[:SEED]}, or throws {@link IllegalArgumentException}. */
  public static CacheLoss parse(String text) {
    String[] parts = text.strip().toLowerCase(Locale.ROOT).split(":", 2);
    Kind kind = Names.parse(Kind.class, "kind of loss", parts[0]);
    if (parts.length == 1) {
      return new CacheLoss(kind, kind == Kind.RANDOM ? DEFAULT_SEED : 0);
    }
    if (kind != Kind.RANDOM || !parts[1].matches("\\d{1,18}")) {
      throw new IllegalArgumentException(
          "'" + text + "' is not none, all or random:SEED with a whole number of up to 18 digits");
    }
    return new CacheLoss(kind, Long.parseLong(parts[1]));
  }

  /** As {@link #parse} reads it. */
  @Override
  public String toString() {
    return Names.of(kind) + (kind == Kind.RANDOM ? ":" + seed : "");
  }
}
