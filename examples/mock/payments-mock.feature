@ignore
Feature: A payment provider that can misbehave

  Serve it by itself with: karate mock -m examples/mock/payments-mock.feature -p 8080

  Background:
    * configure cors = true
    * def polls = 0

  Scenario: pathMatches('/charges') && bodyPath('$.card') == 'unreachable'
    * def responseFault = 'reset'

  Scenario: pathMatches('/charges') && methodIs('post')
    * def responseStatus = 202
    * def response = { id: 'ch_1', amount: '#(request.amount)' }

  Scenario: pathMatches('/charges/{id}') && methodIs('get')
    * def polls = polls + 1
    * def responseDelay = 20
    * def response = { id: '#(pathParams.id)', state: "#(polls < 3 ? 'pending' : 'paid')" }
