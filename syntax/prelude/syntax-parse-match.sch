;; What the code that `syntax-parse` generates calls while it matches.
;;
;; That code is in continuation-passing style. A failure continuation, always called `fail`, takes the failures so far:
;; a tree of pairs whose leaves are expectations. Choice points are the closures in the chain of such continuations.

;; A cursor: a place in the input. `term` is syntax, or else the pairs that are left of `parent` after `index` items.
;; `progress` is the way there, the last step first: counts of items passed, between the steps of `%with-step`.
;; `within` is the innermost described pattern that is being matched, as an expectation.
(struct %input (term parent index progress within))

;; `what` depends on the kind. It is a description for `term` and `opaque`, the text for `message`, a name for
;; `literal`, a list of the value for `datum`, and a list of the next term's description for `more`. Where it is false,
;; there is nothing to say.
(struct %expectation (kind what at))

(define (%input-content at)
  (let ([term (%input-term at)])
    (if (or (pair? term) (null? term)) term (%kernel content term))))

(define (%input-syntax at)
  (let ([term (%input-term at)] [parent (%input-parent at)])
    (if (or (pair? term) (null? term)) (%kernel datum->syntax parent term parent #f) term)))

;; A step is `inside` for a part of the term, syntax for a term that was computed, `post` for a check that comes after
;; the match, or a pair of a conjunction's number and the position in it.
(define (%with-step at step)
  (%input (%input-term at) (%input-parent at) (%input-index at) (list* 0 step (%input-progress at)) (%input-within at)))

(define (%moved at step term parent)
  (%input term parent 0 (list* 0 step (%input-progress at)) (%input-within at)))

(define (%moved-to-value at value)
  (let ([syntax (datum->syntax #f value)])
    (%moved at syntax syntax syntax)))

(define (%advanced at count term)
  (let ([progress (%input-progress at)])
    (%input term (%input-parent at) (+ (%input-index at) count) (cons (+ (car progress) count) (cdr progress))
             (%input-within at))))

;; Where a head pattern ended, without the steps and descriptions that it added.
(define (%resumed at end)
  (%advanced at (- (%input-index end) (%input-index at)) (%input-term end)))

;; The same place, with the input cut off at `end`.
(define (%truncated at end)
  (let ([count (- (%input-index end) (%input-index at))])
    (%advanced at 0 (if (zero? count) '() (take (%input-content at) count)))))

(define (%described at kind description role)
  (%input (%input-term at) (%input-parent at) (%input-index at) (%input-progress at)
           (%expectation kind (%with-role description role) at)))

(define (%with-role description role)
  (if (and description role) (format "~a for ~a" description role) description))

;; Backtracking

;; A box of what backtracking must take back, the newest first: entries of the state, and the thunks of `~undo`.
(define %parse-trail (make-parameter (box '())))

(define (%push-trail! entry)
  (let ([trail (%parse-trail)])
    (set-box! trail (cons entry (unbox trail)))))

;; A failure continuation that first takes back all that happens from now on.
(define (%unwinding fail)
  (let* ([trail (%parse-trail)] [mark (unbox trail)])
    (λ (failures)
      (let unwind ([entries (unbox trail)])
        (unless (eq? entries mark)
          (set-box! trail (cdr entries))
          (when (procedure? (car entries)) ((car entries)))
          (unwind (cdr entries))))
      (fail failures))))

;; A failure continuation that tries `next`, and if that fails too, reports the failures of both.
(define (%choice-point fail next)
  (%unwinding (λ (earlier) (next (λ (later) (fail (cons earlier later)))))))

(define (syntax-parse-state-ref key [default (λ () (%missing-state key))])
  (let search ([entries (unbox (%parse-trail))])
    (cond
      [(null? entries) (if (procedure? default) (default) default)]
      [(and (pair? (car entries)) (eq? (caar entries) key)) (cdar entries)]
      [else (search (cdr entries))])))

(define (%missing-state key)
  (raise-arguments-error 'syntax-parse-state-ref "no value found for key" "key" key))

(define (syntax-parse-state-set! key value)
  (%push-trail! (cons key value)))

(define (syntax-parse-state-update! key update [default (λ () (%missing-state key))])
  (syntax-parse-state-set! key (update (syntax-parse-state-ref key default))))

(define (syntax-parse-state-cons! key value [default '()])
  (syntax-parse-state-set! key (cons value (syntax-parse-state-ref key default))))

(define (syntax-parse-track-literals syntax #:introduce? [introduce? #t])
  (%expect 'syntax-parse-track-literals [syntax syntax?])
  (let* ([found (syntax-parse-state-ref 'literals '())]
         [names (if (and introduce? (syntax-transforming?)) (map syntax-local-introduce found) found)]
         [earlier (syntax-property syntax 'disappeared-use)])
    (if (null? names) syntax (syntax-property syntax 'disappeared-use (if earlier (cons names earlier) names)))))

;; Matching

;; Calls `attempt` with a cursor and the last failure continuation. `context` is the value of `#:context`.
(define (%run-parser subject context attempt)
  (%expect 'syntax-parse
           [context "(or/c syntax? symbol? #f (list/c symbol? syntax?))"
                    (or (not context) (syntax? context) (symbol? context)
                        (and (list? context) (= (length context) 2)))])
  (let* ([term (datum->syntax #f subject)]
         [whole (cond [(syntax? context) context] [(pair? context) (cadr context)] [else term])]
         [who (if (pair? context) (car context) (and (symbol? context) context))])
    (parameterize ([%parse-trail (box '())] [current-syntax-context whole])
      (attempt (%input term term 0 '(0) #f)
               (%unwinding (λ (failures) (%raise-parse-failure failures (or who (%form-name whole)) whole)))))))

(define (%match-pair at description fail succeed)
  (let ([content (%input-content at)])
    (cond
      [(pair? content) (succeed (%moved at 'inside (car content) (car content)) (%advanced at 1 (cdr content)))]
      [(null? content) (fail (%expectation 'more (list description) at))]
      [else (%reject at #f fail)])))

(define (%match-container at container? fail succeed)
  (let ([content (%input-content at)])
    (if (container? content)
        (succeed (%moved at 'inside (if (box? content) (unbox content) (vector->list content)) (%input-term at)))
        (%reject at #f fail))))

(define (%reject at message fail)
  (fail (%expectation 'message message at)))

;; A reason that is syntax is the culprit.
(define (%reject-for reason at message fail)
  (%reject (if (syntax? reason) (%moved-to-value at reason) at) message fail))

(define (%match-datum at datum fail succeed)
  (let ([content (%input-content at)])
    (if (equal? datum (if (%compound? datum) (syntax->datum (%input-syntax at)) content))
        (succeed)
        (fail (%expectation 'datum (list datum) at)))))

(define (%compound? datum) (or (pair? datum) (vector? datum) (box? datum) (hash? datum)))

(define (%match-literal at literal phase literal-phase fail succeed)
  (let ([term (%input-term at)])
    (cond
      [(and (identifier? term) (free-identifier=? term literal phase literal-phase))
       (unless (identifier-binding literal literal-phase)
         (raise-syntax-error 'syntax-parse (format "literal is unbound in phase ~a" literal-phase) #f literal))
       (syntax-parse-state-cons! 'literals term)
       (succeed)]
      [else (fail (%expectation 'literal (syntax-e literal) at))])))

(define (%reject-term at description role fail)
  (fail (%expectation 'term (%with-role description role) at)))

;; An attribute may hold promises at any depth. The expander calls this when a template meets what is not syntax.
(define (%forced-attribute value)
  (cond
    [(promise? value) (%forced-attribute (force value))]
    [(list? value) (map %forced-attribute value)]
    [else value]))

;; Repetition

;; Matches a whole list of terms whose contents pass `test`, if there is one. This needs no choice points.
(define (%match-each at test description fail succeed)
  (let ([items (%input-content at)])
    (if (and (not test) (list? items))
        (succeed items)
        (let next ([rest items] [count 0])
          (cond
            [(null? rest) (succeed items)]
            [(not (pair? rest)) (%reject (if (zero? count) at (%advanced at count rest)) #f fail)]
            [(or (not test) (test (%kernel content (car rest)))) (next (cdr rest) (+ count 1))]
            [else
             (%reject-term (%moved (%advanced at count rest) 'inside (car rest) (car rest)) description #f fail)])))))

;; One alternative under an ellipsis. The two messages may be false.
(struct %repeatable (match least most too-few too-many description))

;; For each alternative, `rows` has a list of its matches, the last first. A row is the count of matches up to there,
;; and then the values of the attributes. `columns` holds the lists that have been made of them.
(struct %repetition (rows columns) #:mutable)

(define (%row-count rows) (if (null? rows) 0 (caar rows)))

;; Repeats as often as it can, and gives back one repetition at a time when what follows fails.
;; If the pattern ends its list, no more terms are expected where the input ends too.
(define (%match-repeats start alternatives ends-list? fail succeed)
  (let repeat ([at start] [fail fail] [found (map (λ (alternative) '()) alternatives)])
    (let try ([untried alternatives] [index 0] [fail fail])
      (if (null? untried)
          (%end-repeats at alternatives found fail succeed)
          ((%repeatable-match (car untried))
           at
           (if (and ends-list? (null? (%input-content at)))
               (%unwinding (λ (failures) (try (cdr untried) (+ index 1) fail)))
               (%choice-point fail (λ (fail) (try (cdr untried) (+ index 1) fail))))
           (λ (end fail . attributes)
             (let* ([rows (list-ref found index)]
                    [count (+ (%row-count rows) 1)]
                    [most (%repeatable-most (car untried))])
               (cond
                 [(> count most) (%reject end (%repeatable-too-many (car untried)) fail)]
                 [(and (= (%input-index end) (%input-index at)) (eqv? most +inf.0))
                  (error 'syntax-parse "an ellipsis-head pattern matched an empty sequence")]
                 [else (repeat end fail (list-set found index (cons (cons count attributes) rows)))]))))))))

(define (%end-repeats at alternatives found fail succeed)
  (let check ([unchecked alternatives] [rows found])
    (cond
      [(null? unchecked) (succeed at fail (%repetition found '()))]
      [(>= (%row-count (car rows)) (%repeatable-least (car unchecked))) (check (cdr unchecked) (cdr rows))]
      [(%repeatable-too-few (car unchecked)) => (λ (message) (%reject at message fail))]
      [else (let ([description (%repeatable-description (car unchecked))])
              (fail (%expectation 'more (and description (list description)) at)))])))

(define (%repeated-rows repetition alternative)
  (list-ref (%repetition-rows repetition) alternative))

;; All the values of one attribute. They are gathered on first need, so that backtracking takes linear time.
(define (%repeated-values repetition alternative column)
  (let* ([key (cons alternative column)] [known (assoc key (%repetition-columns repetition))])
    (if known
        (cdr known)
        (let ([all (foldl (λ (row later) (cons (list-ref row column) later)) '()
                          (%repeated-rows repetition alternative))])
          (set-%repetition-columns! repetition (cons (cons key all) (%repetition-columns repetition)))
          all))))

(define (%repeated-value repetition alternative column)
  (let ([rows (%repeated-rows repetition alternative)])
    (and (pair? rows) (list-ref (car rows) column))))
