Feature: Elements

  Background:
    * driver site + '/form.html'

  Scenario: locators of every form
    * match text('//li[2]/b') == 'bold'
    * match text('(//li)[1]') == 'one'
    * match text('(document.body.querySelector("b"))') == 'bold'
    * match locateAll('{li}one').length == 2
    * match script('{li:2}one', '_.previousElementSibling.className') == 'second'
    * match attribute('{}two bold', 'class') == 'second'
    * match attribute('{li}two', 'class') == 'second'
    * match html('{^}bol') == '<b>bold</b>'
    * match text('{ul/li}two') == 'two bold'
    * match attribute('{button}Send', 'type') == 'submit'
    * match exists('{li}three') == false
    * match exists('li[hidden]') == true
    * match text('section > .deep') == 'Deep'
    * click('{}Deep')
    * match text('#out') == 'deep'
    * match locate('#list').locateAll('//b').length == 1
    * match locate('#list').exists('//select') == false

  Scenario: text stays text, on its way to the page and back
    * def odd = text('#odd')
    * match attribute('{p}' + odd, 'id') == 'odd'
    * input('#name', odd + ' é世界')
    * match value('#name') == odd + ' é世界'
    * def code = text('#code')
    * def copy = { code: '#(code)' }
    * match copy.code == code
    * match Object.keys(script('JSON.parse(`{"z": 1, "__proto__": 2}`)')) == ['z', '__proto__']

  Scenario: elements by position
    * rightOf('{}Name').input('Ada')
    * match value('#name') == 'Ada'
    * match rightOf('{}Name').find('button').attribute('id') == 'check'
    * match below('#name').find().attribute('id') == 'email'
    * match above('#email').value() == 'Ada'
    * leftOf('{}Remember me').click()
    * match property('#remember', 'checked') == true
    * below('{}Country').select('Portugal')
    * match value('#country') == 'pt'
    * match near('#name').find('{^}ame').text == 'Name'
    * match near('#check').exists('#pad') == false
    * match above('#name').findAll('input') == []

  Scenario: an element has the properties of Karate 1 and the methods of Karate 2
    * def item = locate('.second')
    * match ([item.text, item.text(), item.getText()]) == ['two bold', 'two bold', 'two bold']
    * match ([item.exists, item.exists(), item.present, item.enabled, item.enabled()]) == [true, true, true, true, true]
    * match item.parent.children.map(each => each.text) == ['one', 'two bold', 'one', 'three']
    * match item.nextSibling.nextSibling.text == item.parent.lastChild.text
    * match item.parent.firstChild.previousSibling.present == false
    * match item.firstChild.closest('ul').attribute('id') == 'list'
    * match item.position == { x: '#number', y: '#number', width: '#number', height: '#number' }
    * locate('#name').value = 'set'
    * match locate('#name').input('!').value == 'set!'
    * def missing = optional('#nothing')
    * match ([missing.click().present, missing.exists, missing.text]) == [false, false, null]
    * match locateAll('li', each => each.text == 'one').length == 2
    * match scriptAll('li', '_.textContent', each => each.contains('t')) == ['two bold', 'three']

  Scenario: typing, choosing and uploading
    * input('#email', '.com')
    * match value('#email') == 'ada@example.com'
    * input('#email', [Key.CONTROL + 'a', 'x' + Key.SHIFT + 'y' + Key.NULL + 'z', Key.LEFT + Key.BACK_SPACE], 1)
    * match value('#email') == 'xz'
    * input('#notes', 'a\nb')
    * keys().press('Shift+ArrowLeft').type('c').down(Key.SHIFT).type('d').up(Key.SHIFT)
    * match value('#notes') == 'a\ncD'
    * input('#editor', 's')
    * match text('#editor') == 'drafts'
    * match input('#day', '2030-01-31').value == '2030-01-31'
    * match ['nz', '{}Portugal', 0, '{^}Zea'].map(each => select('#country', each).value) == ['nz', 'pt', '', 'nz']
    * driver.inputFile('#files', 'start.feature', 'classpath:pages/inner.html')
    * match script('#files', '[..._.files].map(file => file.name)') == ['start.feature', 'inner.html']

  Scenario: the mouse
    * mouse('#pad').doubleClick().rightClick()
    * match script('seen') contains only ['mousedown', 'mouseup', 'mousedown', 'mouseup', 'dblclick', 'mousedown', 'contextmenu', 'mouseup']
    * assert position('#pad').y > 2000 && position('#pad', true).y < 1000

  Scenario: scripts and waits
    * match script('{ a: [1, null] }') == { a: [1, null] }
    * script('const kept = 2; function twice(n) { return n * 2 }')
    * match script('twice(kept)') == 4
    * script('window.isList = element => element.localName == "ul"')
    * match (['#list', '#out'].map(each => script(each, 'window.isList'))) == [true, false]
    * match script('if (kept) return "early"; return "late"') == 'early'
    * match script(() => document.title) == 'Form'
    * match script('#list', list => list.children.length + 1) == 5
    * match script('#list', 'const { id } = _; id + "!"') == 'list!'
    * match script('[window, document.body]') == [{}, {}]
    * script('new Promise(() => {})')
    * match scriptAwait("fetch('/api/data').then(r => r.json())") == { from: 'site' }
    * click('#later')
    * match text('#out i') == '1'
    * match waitForResultCount('#out i', 2, '_.textContent') == ['1', '2']
    * match waitForAny('#nothing', '#list').locator == '#list'
    * script('setTimeout(() => { off.disabled = false; window.late = { ready: true } }, 100)')
    * waitUntil('late.ready')
    * waitForEnabled('#off').input('on').waitUntil("_.value == 'on'")
    * def counter = { tries: 0 }
    * match waitUntil(() => ++counter.tries == 3 && 'done') == 'done'
    * driver site + '/strict'
    * match script('#strict', '_.textContent') == 'locked'
