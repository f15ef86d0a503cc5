package drowse.launcher.compare;

import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.PcieTraits;
import drowse.nvme.profile.PowerState;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The measured cases, in the order given, and what follows from them.
 *
 * @param what the workload or the command, in words
 * @param live whether guests ran it, so that the figures have noise
 */
public record Answer(String what, boolean live, List<Measured> cases) {
  /** An assumed value of one drive. Cases with the same drive share it. */
  private record Guess(List<PowerState> states, PcieTraits pcie, String key) {}

  /**
   * Wrong guesses, above all this key's, could make case {@code dearer} cost less than {@code
   * cheaper}.
   */
  record Upset(int cheaper, int dearer, String key) {}

  Measured first() {
    return cases.getFirst();
  }

  boolean isUnbeaten(Measured one) {
    return cases.stream().noneMatch(other -> other.beatsOnBoth(one));
  }

  boolean isWithinNoise(Measured one) {
    return live && one.number() > 1 && !one.differsBeyondNoise(first());
  }

  List<Measured> ranking() {
    return cases.stream().sorted(Comparator.comparingLong(Measured::microjoules)).toList();
  }

  /** The cases that cost more than this share over the first, beyond any noise. */
  public List<Case> dearerThanFirstBy(double share) {
    return cases.stream()
        .filter(one -> one.changeFrom(first()) > share && !isWithinNoise(one))
        .map(Measured::subject)
        .toList();
  }

  /** Tries each assumed value at half and at double, in the mix that is worst for each pair. */
  Optional<Upset> upset() {
    List<Measured> ranking = ranking();
    return ranking.stream()
        .flatMap(
            cheaper ->
                ranking.stream()
                    .filter(dearer -> dearer.microjoules() > cheaper.microjoules())
                    .flatMap(dearer -> upset(cheaper, dearer).stream()))
        .findFirst();
  }

  private static Optional<Upset> upset(Measured cheaper, Measured dearer) {
    Map<Guess, Long> losses = guesses(dearer);
    guesses(cheaper).forEach((guess, energy) -> losses.merge(guess, -energy, Long::sum));
    // Halving takes half of a lead that rests on a guess, and doubling adds as much again to a lag.
    losses.replaceAll((_, lead) -> lead > 0 ? lead / 2 : -lead);
    long loss = losses.values().stream().mapToLong(Long::longValue).sum();
    return losses.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .filter(_ -> loss > dearer.microjoules() - cheaper.microjoules())
        .map(worst -> new Upset(cheaper.number(), dearer.number(), worst.getKey().key));
  }

  private static Map<Guess, Long> guesses(Measured one) {
    DriveProfile drive = one.subject().drive().profile();
    Map<Guess, Long> guesses = new LinkedHashMap<>();
    one.medians(Run::guesses)
        .forEach(
            (key, energy) -> guesses.put(new Guess(drive.states(), drive.pcie(), key), energy));
    return guesses;
  }
}
