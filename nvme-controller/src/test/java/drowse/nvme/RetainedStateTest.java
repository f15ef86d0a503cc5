package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.retained.RetainedState;
import org.junit.jupiter.api.Test;

class RetainedStateTest {
  @Test
  void aCountThatGrewPastTheLargestCanStillBeReadBack() {
    RetainedState state = new RetainedState();
    state.put("count", RetainedState.MAX_COUNT + 1);
    assertThat(new RetainedState(state.values()).count("count")).isEqualTo(RetainedState.MAX_COUNT);
  }
}
