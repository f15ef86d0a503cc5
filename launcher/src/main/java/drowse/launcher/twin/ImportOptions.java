package drowse.launcher.twin;

import drowse.launcher.profile.PciId;
import org.jspecify.annotations.Nullable;

/**
 * What the user adds to a report.
 *
 * @param pciId replaces the report's
 * @param pick which of several drives, counted from 1
 * @param assumeTable whether to make up a power table, or rows of it, that the report lacks
 */
public record ImportOptions(@Nullable PciId pciId, @Nullable Integer pick, boolean assumeTable) {
  public static final ImportOptions NONE = new ImportOptions(null, null, false);
}
