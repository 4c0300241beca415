@ignore
Feature: A shelter's API. It forgets a cat when that is adopted, so it stays small under load.

  Background:
    * def cats = {}
    * def counter = { last: 0 }

  Scenario: pathMatches('/cats') && methodIs('post')
    * def cat = ({ id: ++counter.last, name: request.name, age: request.age })
    * cats[cat.id] = cat
    * def responseStatus = 201
    * def response = cat

  Scenario: pathMatches('/cats/{id}') && methodIs('get') && pathParams.id in cats
    * def response = cats[pathParams.id]

  Scenario: pathMatches('/cats/{id}') && methodIs('delete') && pathParams.id in cats
    * delete cats[pathParams.id]
    * def responseStatus = 204

  Scenario: pathMatches('/breeds/{name}')
    * def responseDelay = 20
    * def response = { name: '#(pathParams.name)', friendly: true }

  Scenario:
    * def responseStatus = 404
