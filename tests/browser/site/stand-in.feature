@ignore
Feature: Answers in the site's place

  Scenario: pathMatches('/api/a') && methodIs('post')
    * def response = { from: 'mock', body: '#(request)', q: "#(paramValue('q'))" }
