Feature: Pages, frames and tabs

  Background:
    * driver site + '/form.html'

  Scenario: the step after a click sees the page that it leads to
    * click('#slow')
    * match driver.title == 'Slow'
    * back()
    * match driver.url == site + '/form.html'
    * forward()
    * match text('#slow') == 'at last'
    * driver.url = site + '/form.html'
    * submit().input('#name', 'x' + Key.ENTER)
    * match driver.title == 'Slow'
    * script('window.mark = 1')
    * refresh()
    * match script('window.mark') == null

  Scenario: frames of the same site and of another
    * driver site + '/frames.html'
    * switchFrame(0)
    * switchFrame('iframe')
    * match text('p') == 'nested'
    * switchFrame(null)
    * switchFrame('#far')
    * match driver.currentFrame.url == otherSite + '/inner.html'
    * match input('#field', 'far').value == 'far'
    * mouse('button').click()
    * waitForText('button', 'Pressed')
    * match driver.title == 'Frames'
    * switchFrame(-1)
    * match text('h1') == 'Top'

  Scenario: tabs
    * click('#tab')
    * waitUntil(() => driver.pages.length == 2)
    * assert screenshot(false).length > 0
    * switchPage('Inner')
    * driver.waitForPageLoad()
    * match driver.pages == '#[2]'
    * match exists('#field') == true
    * switchPage(0)
    * match driver.title == 'Form'
    * switchPage('/inner.html')
    * close()
    * match getPages() == '#[1]'
    * match driver.title == 'Form'

  Scenario: dialogs
    * match driver.dialogText == null
    * click('#ask')
    * match driver.dialogText == 'Who?'
    * dialog(true, 'Ada')
    * match text('#out') == 'Ada'
    * mouse('#ask').click()
    * dialog(false)
    * match text('#out') == ''
    * onDialog(dialog => dialog.accept(dialog.message + ' Me'))
    * click('#ask')
    * match text('#out') == 'Who? Me'

  Scenario: cookies, also from an API call
    * url site + '/login'
    * method get
    * driver.cookies = responseCookies
    * cookie({ name: 'theme', value: 'dark' })
    * match cookie('session') contains { value: 's3cret', httpOnly: true }
    * match script('document.cookie') == 'theme=dark'
    * deleteCookie('theme')
    * match driver.cookies.map(each => each.name) == ['session']
    * clearCookies()
    * match cookie('session') == null

  Scenario: the window, screenshots and PDF
    * driver.dimensions = { width: 900, height: 700 }
    * match driver.dimensions contains { width: 900, height: 700 }
    * def size = png => [16, 20].map(at => png[at + 2] * 256 + png[at + 3])
    * match size(screenshot()) == script('[innerWidth, innerHeight]')
    * match size(screenshot('#pad', false)) == [120, 40]
    * match String.fromCharCode(...pdf({ landscape: true }).slice(0, 4)) == '%PDF'

  @cdp
  Scenario: what only CDP can do
    * mouse('#drag').down().move('#drop').up()
    * waitForText('#out', 'dropped')
    * def png = screenshotFull(false)
    * assert png[22] * 256 + png[23] > 2000
    * def post = path => scriptAwait(`fetch('${path}', { method: 'POST', body: 'ping' }).then(r => r.json())`)
    * driver.intercept({ patterns: [{ urlPattern: '*/api/*' }], mock: 'stand-in.feature' })
    * match post('/api/a?q=1') == { from: 'mock', body: 'ping', q: '1' }
    * driver.intercept(['*/api/*'], request => request.url.endsWith('/b') ? { body: { got: request.postData } } : null)
    * match ([post('/api/b'), post('/api/c')]) == [{ got: 'ping' }, { from: 'site' }]
    * driver site + '/frames.html'
    * switchFrame('#far')
    * match post('/api/b') == { got: 'ping' }
    * driver.stopIntercept()
    * match post('/api/b') == { from: 'site' }
    * driver.emulateDevice(375, 812, 'Phone')
    * driver site + '/form.html'
    * match script('[screen.width, navigator.userAgent]') == [375, 'Phone']
