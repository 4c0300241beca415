@ignore
Feature: A counter, standing in for the service under test

  Background:
    * def count = 0

  Scenario: pathMatches('/count') && methodIs('post')
    * def count = count + request.by
    * def response = { count: '#(count)' }

  Scenario: pathMatches('/count')
    * def response = { count: '#(count)' }
