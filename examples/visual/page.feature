# Needs Chrome, Chromium or Edge: karate run -e browser examples/visual
# After a change to chart.html, add --update-baselines.
@env=browser
Feature: Compare a page with its baseline

  Scenario: The chart looks as it did
    * configure driver = { type: 'chrome', headless: true }
    * def clock = { top: 0, left: 220, bottom: 32, right: 319 }
    Given driver 'data:text/html,' + encodeURIComponent(karate.readAsString('chart.html'))
    When def latest = locate('#chart').screenshot()
    Then compareImage { baseline: 'baselines/chart.png', latest: '#(latest)', options: { ignoredBoxes: ['#(clock)'] } }
