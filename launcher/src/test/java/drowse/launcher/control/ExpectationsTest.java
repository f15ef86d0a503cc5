package drowse.launcher.control;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.events.EventHistory;
import drowse.nvme.events.DriveEvent;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The drive has gone from PS0 by PS3 to PS4 in the minute since the mark "start". */
class ExpectationsTest {
  @AutoClose private final Console ctl = new Console();

  @BeforeEach
  void fallAsleep() {
    ctl.ok("mark start");
    ctl.enableApst();
    ctl.ok("advance 1min");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          power-state is PS4                      | power-state is 3
          power-state not 3                       | power-state not 4
          power under 5.001 mW                    | power under 5mW
          power over 4999uW                       | power over 5mW
          time at-least 1min --since start        | time at-least 61s --since start
          power at-most 5mW                       | power at-most 4999uW
          average-power under 50mW --since start  | average-power under 5mW --since start
          d-state is d0                           | d-state is D3hot
          ambient is 298K                         | ambient is 25.5C
          events 'state * PS3' 'state PS3 * apst' | events 'state PS3 * apst' 'state * PS3'
          events state state                      | events state state state
          events 'set-feature ap*' --since start  | events controller --since start
          no-event rule shutdown                  | no-event rule 'STATE PS0'
          no-event controller --since start       | no-event controller
          power-state is 4 --within 1h            | power-state is 0 --within 20ms
          """)
  void eachAssertionCanHoldAndCanFail(String holds, String fails) {
    assertThat(ctl.ok("expect " + holds)).isEmpty();
    assertThat(ctl.fails(1, "expect " + fails)).contains("expected ", "\n  actual: ");
  }

  @Test
  void aMissedBudgetPointsAtItsCause() {
    ctl.host.start();
    ctl.ok("advance 1s");
    ctl.ok("mark idle");
    ctl.ok("advance 2s");

    assertThat(ctl.fails(1, "expect average-power under 50mW --since idle"))
        .startsWith(
            """
            drowse: expected average-power under 50mW since mark 'idle'
              actual: 1 W
              APST is off, so the drive never sleeps by itself
              time since mark 'idle': PS0 2 s
            """);
  }

  @Test
  void aWrongOrderShowsTheEvents() {
    assertThat(ctl.fails(1, "expect events 'state PS3 PS4' 'state PS4 PS0' --since start"))
        .contains("actual: no 'state PS4 PS0' after 'state PS3 PS4'")
        .containsSubsequence("state PS0 PS3 apst", "state PS3 PS4 apst");
  }

  @Test
  void anEmptySpanDoesNotMeetEveryBudget() {
    ctl.ok("mark now");
    assertThat(ctl.fails(1, "expect average-power under 1mW --since now")).contains("5 mW");
  }

  @Test
  void whatTheHistoryHasLostIsNotTakenToBeAbsent() {
    for (int i = 0; i < EventHistory.CAPACITY; i++) {
      ctl.history.accept(0, 0, new DriveEvent.ConfigWrite(4, 2, 6));
    }
    assertThat(ctl.fails(1, "expect no-event state --since start")).contains("overflowed");
    assertThat(ctl.run("events").err()).contains("no longer in the history");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          no-event stat                     | state
          no-event 'state PS9'              | PS9
          no-event 'state * * apts'         | apst
          no-event 'rule doorbel-misuse'    | doorbell-misuse
          no-event 'reset flr twice'        | more words
          no-event 'set-feature apts'       | apst
          no-event 'admin identfy'          | identify
          no-event state PS0                | needs quotes
          no-event io                       | only in traces
          no-event rule --within 1s         | does not apply
          power-state not 9                 | no state 9
          controller not redy               | ready
          apst under on                     | no number
          average-power under 50            | not a power
          power below 5mW                   | under
          """)
  void aTypoCannotPass(String assertion, String cause) {
    assertThat(ctl.fails(2, "expect " + assertion)).contains(cause);
  }
}
