Feature: Failures

  Scenario: every step fails
    * configure driver = karate.merge(options, { retryCount: 1, retryInterval: 50, screenshotOnFailure: false })
    * driver site + '/form.html'
    * configure continueOnStepFailure = true
    * click('#nothing')
    * retry(2, 30).waitForText('#list b', 'italic')
    * retry(1, 10).waitUntil('Promise.resolve(false)')
    * retry(1, 10).waitUntil(() => false)
    * retry(1, 10).waitForResultCount('li', 1)
    * retry(1, 10).switchPage('Elsewhere')
    * waitForText('#list', undefined)
    * exists('li[')
    * select('#country', 'Peru')
    * input('#off', 'x')
    * eval script('#email', '_.inert = true'); input('#name', 'x'); input('#email', 'y')
    * input('#name', 'x' + Key.ENTR)
    * eval script('#files', '_.multiple = false'); inputFile('#files', 'start.feature', 'site.feature')
    * locateAll('li', async each => false)
    * driver.dimensions = { widht: 300 }
    * driver.intercept({ patterns: [{ url: '*/api/*' }], handler: request => null })
    * switchFrame('#list')
    * script('nothing.here')
    * script('1 +')
    * scriptAwait("Promise.reject(new Error('no'))")
    * dialog(true)
    * driver 'form.html'
    * eval script("alert('Stop')"); text('#list')

  Scenario: a screenshot
    * driver site + '/form.html'
    * match driver.title == 'Another'
