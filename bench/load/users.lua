-- The feature's two requests in turn, with no checks.
local turn, requests = 0, {}

function init()
  local headers = { Authorization = "Bearer secret", ["Content-Type"] = "application/json" }
  requests[0] = wrk.format("POST", "/users", headers, '{"name":"Ada"}')
  requests[1] = wrk.format("GET", "/users/7", { Authorization = "Bearer secret" })
end

function request()
  turn = 1 - turn
  return requests[turn]
end
