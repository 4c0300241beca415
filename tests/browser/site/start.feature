@ignore
Feature: Starts the site

  Scenario:
    * def port = karate.start('site.feature').port
