// Puts the page together.

showHeading();
showDrives();
showNotices();
showAccounts();
showHistogram();
showMeasurement();
showTrouble(ns => timeline.focus(ns));

const eventList = new EventList(ns => timeline.focus(ns));
const timeline = new Timeline((from, to) => {
  const used = formatEnergy(Math.round(energyAt(to) - energyAt(from)));
  byId('in-view').value =
    `${formatDuration(to - from)} in view · ${used} · ${formatPower(meanPower(from, to))} on average`;
  eventList.show(from, to);
});

// Going back, a browser may restore the controls' values without telling their listeners.
addEventListener('pageshow', () => {
  showHistogram();
  eventList.refresh();
});
