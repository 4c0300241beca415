@ignore
Feature: A shop, with a page and an API

  Background:
    * def orders = []

  Scenario: pathMatches('/api/orders') && methodIs('post')
    * orders.push(request)
    * def responseStatus = 201

  Scenario: pathMatches('/api/orders')
    * def response = orders

  Scenario: pathMatches('/')
    * def responseHeaders = { 'Content-Type': 'text/html' }
    * def response = karate.readAsString('shop.html')
