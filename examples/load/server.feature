@ignore
Feature: Starts the mock. With karate.callSingle, all features and users share one.

  Scenario:
    * def baseUrl = karate.start('mock.feature').url
