package engine

// topic is something outside a file, other than a name's meaning, that its reports rest on. It is a hash.
type topic uint64

// wholeProject is the topic of the reports that wait until every file has been seen.
const wholeProject topic = 1

// watchers knows the files to report on again when a topic changes.
type watchers struct {
	byTopic map[topic]map[*unit]bool
	changed func(*unit)
}

// watch replaces the topics of a file.
func (w *watchers) watch(u *unit, topics []topic) {
	for _, t := range u.topics {
		if delete(w.byTopic[t], u); len(w.byTopic[t]) == 0 {
			delete(w.byTopic, t)
		}
	}
	u.topics = topics
	for _, t := range topics {
		if w.byTopic[t] == nil {
			w.byTopic[t] = map[*unit]bool{}
		}
		w.byTopic[t][u] = true
	}
}

func (w *watchers) notify(t topic) {
	for u := range w.byTopic[t] {
		w.changed(u)
	}
}
