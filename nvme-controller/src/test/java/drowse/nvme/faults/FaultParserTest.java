package drowse.nvme.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FaultParserTest {
  @Test
  void readsEveryKey() {
    String text =
        "on=in:ps4,for=2s,by=apst,after=3,times=5,chance=50%,seed=7,do=slow:2.5x,until=1min";
    assertThat(Fault.parse(text))
        .isEqualTo(
            new Fault(
                text,
                new Trigger(
                    Trigger.Kind.IN, 4, Trigger.By.APST, 2_000_000_000, Trigger.Condition.ALWAYS),
                new Fault.Odds(3, 5, 0.5, 7),
                new Effect(Effect.Kind.SLOW, 2.5),
                new Fault.Cure(Fault.Cure.Kind.TIME, 60_000_000_000L)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          do=hang                                | on=now,after=0,chance=100%,seed=1,do=hang,until=power-cycle
          ' do = extra-draw:0.5 W , on = io:12 ' | on=io:0x0c,do=extra-draw:500mW
          on=enter:PS3,do=temperature:357K       | on=enter:3,do=temperature:84C
          deep-sleep-drop-off                    | on=leave:last,times=1,do=drop-off
          deep-sleep-drop-off,after=3,until=flr  | on=leave:last,after=3,times=1,do=drop-off,until=flr
          """)
  void twoSpellingsMeanTheSame(String one, String other) {
    assertThat(Fault.parse(one))
        .usingRecursiveComparison()
        .ignoringFields("text")
        .isEqualTo(Fault.parse(other));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                            | unknown preset ''; known: deep-sleep-drop-off,
          deep-sleep-dropoff            | did you mean 'deep-sleep-drop-off'?
          do=hang,ready-stuck           | 'ready-stuck' is not key=value
          do=hang,                      | '' is not key=value
          do=hang,untill=reset          | unknown key 'untill'; did you mean 'until'?
          do=hang,do=fatal              | 'do' is given twice
          on=reset                      | it has no effect
          on=rest,do=hang               | unknown trigger 'rest'; did you mean 'reset'?
          on=enter,do=hang              | 'enter' needs a state
          on=leave:deep,do=hang         | 'deep' is not ps0 to ps31, last, sleep or any
          on=reset:1,do=hang            | 'reset' takes no value
          on=io:read,do=hang            | 'read' is not a whole number
          on=admin:0x100,do=hang        | '0x100' is over 255
          on=reset,by=host,do=hang      | 'by' goes with on=enter
          on=enter:any,by=hots,do=hang  | did you mean 'host'?
          on=in:ps3,do=hang             | on=in:STATE and for=TIME go together
          on=io,for=1s,do=hang          | on=in:STATE and for=TIME go together
          on=in:ps3,for=5,do=hang       | '5' is not a time
          on=io,after=-1,do=hang        | '-1' is under 0
          apst-rejected,after=1         | it would never fire
          on=io,times=0,do=hang         | '0' is under 1
          on=io,chance=10,do=hang       | chance '10' is over 100%
          on=io,chance=NaN,do=hang      | 'NaN' is not a number
          on=io,seed=1.5,do=hang        | '1.5' is not a whole number
          do=hnag                       | unknown effect 'hnag'; did you mean 'hang'?
          do=hang:5s                    | 'hang' takes no value
          do=slow                       | 'slow' needs a factor
          do=slow:0.5x                  | outside 1x to 10000x
          do=slow:10001x                | outside 1x to 10000x
          do=reject-feature             | 'reject-feature' needs a feature
          do=extra-draw:5               | '5' is not a power
          do=extra-draw:501W            | '501W' is over 500 W
          do=temperature:84             | '84' is not a temperature
          do=hang,until=powercycle      | did you mean 'power-cycle'?
          do=hang,until=                | unknown cure ''
          do=hang,until=366d            | '366d' is over 365 days
          """)
  void aMistakeNamesTheFaultAndTheCause(String text, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Fault.parse(text))
        .withMessageStartingWith("fault '" + text + "': ")
        .withMessageContaining(cause);
  }
}
