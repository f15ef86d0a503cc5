package drowse.launcher.report;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.compare.Answer;
import drowse.launcher.compare.Case;
import drowse.launcher.compare.ComparePage;
import drowse.launcher.compare.Replays;
import drowse.launcher.workload.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;

class ComparePageIT {
  @TempDir Path folder;

  @Test
  void thePlotPlacesAndMarksEachCaseAndItsTextStaysText() throws IOException {
    Workload workload = Replays.load("desktop", folder);
    String odd = "--append '<script>alert(1)</script>${plot}'";
    List<Case> cases =
        Case.product(List.of(), List.of(odd, "", "--platform laptop,aspm=l1"), List.of());
    Answer answer =
        new Answer(
            "desktop",
            false,
            cases.stream()
                .map(one -> Replays.replay(one, one.number() == 2 ? 500 : 25, workload))
                .toList());
    try (Browser browser = new Browser()) {
      browser.open(Files.writeString(folder.resolve("page.html"), ComparePage.render(answer)));

      List<WebElement> points = browser.driver.findElements(By.tagName("circle"));
      assertThat(points)
          .map(point -> point.getDomAttribute("class"))
          .containsExactly("unbeaten", "unbeaten", "beaten");
      assertThat(points.get(1).getRect().x)
          .as("less latency")
          .isLessThan(points.get(0).getRect().x);
      assertThat(points.get(1).getRect().y).as("more energy").isLessThan(points.get(0).getRect().y);
      assertThat(points.get(0).getCssValue("fill")).isNotEqualTo(points.get(2).getCssValue("fill"));
      assertThat(browser.text("table")).contains(odd);
      browser.resize(400);
      assertThat(browser.driver.executeScript("return document.documentElement.scrollWidth"))
          .isEqualTo(400L);
      assertThat(browser.complaints()).isEmpty();
    }
  }
}
