@ignore
Feature: The site under test

  Scenario: pathMatches('/slow')
    * def responseDelay = 300
    * def responseHeaders = { 'Content-Type': 'text/html' }
    * def response = '<title>Slow</title><p id="slow">at last</p>'

  Scenario: pathMatches('/login')
    * def responseHeaders = { 'Set-Cookie': 'session=s3cret; Path=/; HttpOnly; SameSite=Lax' }
    * def response = 'ok'

  Scenario: pathMatches('/api/{any}')
    * def response = { from: 'site' }

  Scenario: pathMatches('/strict')
    * def responseHeaders = { 'Content-Type': 'text/html', 'Content-Security-Policy': "default-src 'none'" }
    * def response = '<p id="strict">locked</p>'

  Scenario: pathMatches('/{name}') && pathParams.name.endsWith('.html')
    * def responseHeaders = { 'Content-Type': 'text/html; charset=utf-8' }
    * def response = karate.readAsBytes('pages/' + pathParams.name)

  Scenario:
    * def responseStatus = 404
