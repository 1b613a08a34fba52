package server

// later is the result of a handler whose work runs beside the worker, and so
// must not touch the session. The worker then runs what it returns, for the reply.
type later func() (finish func() (any, error))

func (s *session) replyLater(request *incoming, work later) {
	go func() {
		var finish func() (any, error)
		failure := s.contain(request.Method(), func() { finish = work() })
		s.inbox.post(func() {
			var result any
			if failure == nil {
				result, failure = finish()
			}
			s.reply(request, result, failure)
		})
	}()
}
