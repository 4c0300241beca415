Feature: Compare saved screenshots with a baseline

  Background:
    * def clock = { top: 0, left: 220, bottom: 32, right: 319 }

  Scenario: Only the clock has changed
    * compareImage { baseline: 'baselines/chart.png', latest: 'shots/later.png', options: { ignoredBoxes: ['#(clock)'] } }

  Scenario: A JPEG is close enough in structure
    * configure imageComparison = { engine: 'resemble|ssim', failureThreshold: 2 }
    * compareImage { baseline: 'baselines/chart.png', latest: 'shots/lossy.jpg', options: { ignore: 'nothing' } }

  Scenario: Measure a change
    * def options = { ignoredBoxes: ['#(clock)'], failureThreshold: 10 }
    * def result = karate.compareImage('baselines/chart.png', 'shots/taller-bar.png', options)
    # A bar of 60 pixels has grown by 48, in an image of 320 by 180.
    * match result contains { mismatchPercentage: 5, engine: 'resemble', isMismatch: false }
