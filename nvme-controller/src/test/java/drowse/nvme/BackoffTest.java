package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BackoffTest {
  @ParameterizedTest
  @CsvSource({"1200000, 1050000", "150000, 5000", "700, 700", "0, 0"})
  void aDeadlineIsApproachedWithoutPassingIt(long nanosLeft, long wait) {
    assertThat(Backoff.approach(nanosLeft)).isEqualTo(wait);
  }

  @ParameterizedTest
  @CsvSource({
    "800, 0, 100",
    "25000, 1200, 300",
    "25000, 12000, 1500",
    "25000, 100000, 2000",
    "3000000, 0, 1500",
    "3000000, 1200, 1500",
    "3000000, 100000, 2000"
  })
  void thePauseGrowsWithIdlenessAndWithTheTimeToWake(long idleUs, long wakeUs, long pauseUs) {
    Backoff backoff = new Backoff();
    backoff.worked(7_000);
    assertThat(backoff.pause(7_000 + idleUs * 1000, wakeUs * 1000)).isEqualTo(pauseUs * 1000);
  }
}
