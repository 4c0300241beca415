@ignore
Feature: A stand-in for an API that writes to the database

  Background:
    * def db = karate.db('sqlite:file:testdb?mode=memory')

  Scenario: pathMatches('/accounts') && methodIs('post')
    * def response = db.row('INSERT INTO accounts (name) VALUES (?) RETURNING id', [request.name])
    * def responseStatus = 201
