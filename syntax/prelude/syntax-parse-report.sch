;; The error that `syntax-parse` raises when no clause matches. It tells of the failures that got furthest.

;; `steps` is the progress, the first step first. `stack` is the expectations that say something, the innermost first.
(struct %parse-failure (steps stack))

(define (%raise-parse-failure failures who whole)
  (let*-values ([(furthest) (%furthest-failures (map %read-failure (flatten failures)))]
                [(expected enclosing) (%merge-stacks (map %parse-failure-stack furthest))]
                [(message part parent) (%explain-expectations expected)])
    (%raise-parse-error (format "~a: ~a" who message) part parent whole (%parsing-context enclosing))))

(define (%raise-parse-error summary part parent whole suffix)
  (let* ([culprits (filter values (list part whole))]
         [place (if (syntax-line whole) (format "~a: " (%location-text whole)) "")]
         [quoted (λ (label form) (if form (format "\n  ~a: ~.s" label (syntax->datum form)) ""))])
    (raise (%syntax-error (%frozen (string-append place summary (quoted "at" part) (quoted "within" parent)
                                                  (quoted "in" whole) suffix))
                          (current-continuation-marks)
                          (list (car culprits))
                          (%kernel diagnostic (string-append summary suffix) (findf syntax-line culprits))))))

(define (%location-text syntax)
  (format "~a:~a:~a" (syntax-source syntax) (syntax-line syntax) (syntax-column syntax)))

;; A failure inside an opaque description counts as one at its start.
(define (%read-failure innermost)
  (let outward ([expectation innermost] [visible innermost] [stack '()])
    (cond
      [(not expectation)
       (%parse-failure (remv* '(0) (reverse (%input-progress (%expectation-at visible))))
                       (filter %expectation-what (reverse stack)))]
      [(eq? (%expectation-kind expectation) 'opaque)
       (outward (%input-within (%expectation-at expectation)) expectation (list expectation))]
      [else (outward (%input-within (%expectation-at expectation)) visible (cons expectation stack))])))

;; Progress

(define (%next-step failure)
  (and (pair? (%parse-failure-steps failure)) (car (%parse-failure-steps failure))))

;; Takes the next step off, or so much of it if it is a count.
(define (%after-step failure [count #f])
  (let ([steps (%parse-failure-steps failure)])
    (%parse-failure (if (and count (> (car steps) count)) (cons (- (car steps) count) (cdr steps)) (cdr steps))
                    (%parse-failure-stack failure))))

;; A check after the match is further than a later item, and that is further than a part of this item.
;; Different parts, and terms that were computed, are equally far.
(define (%furthest-failures failures)
  (let* ([some (λ (step?)
                 (let ([found (filter (λ (failure) (step? (%next-step failure))) failures)])
                   (and (pair? found) found)))]
         [onward (λ (found) (%furthest-failures (map %after-step found)))])
    (cond
      [(null? (cdr failures)) failures]
      [(some pair?) (%furthest-failures (%latest-conjuncts failures))]
      [(some (λ (step) (eq? step 'post))) => onward]
      [(some number?) => (λ (found) (%furthest-failures (%past-items found)))]
      [(some values) => (λ (found) (append-map onward (group-by %next-step found eq?)))]
      [else failures])))

;; Positions are comparable only within one conjunction.
(define (%latest-conjuncts failures)
  (let ([latest (make-hasheqv)])
    (for ([step (in-list (map %next-step failures))] #:when (pair? step))
      (hash-set! latest (car step) (max (cdr step) (hash-ref latest (car step) 0))))
    (filter-map (λ (failure)
                  (let ([step (%next-step failure)])
                    (if (pair? step) (and (= (cdr step) (hash-ref latest (car step))) (%after-step failure)) failure)))
                failures)))

;; Passes as many items as it can at once: up to the next step of a conjunction or a check, or else the longest count.
(define (%past-items failures)
  (let* ([stops (filter (λ (failure)
                          (let ([step (%next-step (%after-step failure))])
                            (or (pair? step) (number? step) (eq? step 'post))))
                        failures)]
         [count (if (null? stops) (apply max (map %next-step failures)) (apply min (map %next-step stops)))])
    (filter-map (λ (failure) (and (>= (%next-step failure) count) (%after-step failure count))) failures)))

;; Expectations

(define (%same-place? left right)
  (let ([left (%expectation-at left)] [right (%expectation-at right)])
    (and (eq? (%input-parent left) (%input-parent right)) (= (%input-index left) (%input-index right)))))

(define (%same-expectation? left right)
  (and (equal? (%expectation-what left) (%expectation-what right)) (%same-place? left right)))

;; Gives the alternatives that were expected at one place, and the expectations around them that all stacks share.
(define (%merge-stacks stacks)
  (let* ([in-all? (λ (expectation) (andmap (λ (stack) (member expectation stack %same-expectation?)) stacks))]
         [shared (filter in-all? (car stacks))]
         [leaves (and (andmap pair? stacks) (map car stacks))])
    (cond
      [(and leaves (not (ormap in-all? leaves)) (andmap (λ (leaf) (%same-place? leaf (car leaves))) leaves))
       (values (remove-duplicates leaves %same-expectation?) (%with-gaps (car leaves) shared (map cdr stacks)))]
      [(pair? shared)
       (values (list (car shared)) (%with-gaps (car shared) (cdr shared) (%outside (car shared) stacks)))]
      [else (values '() '())])))

;; The shared expectations around `inner`, with false wherever some stack has others between them, for another term.
(define (%with-gaps inner shared stacks)
  (let* ([is-own? (λ (expectation) (not (and (pair? shared) (%same-expectation? expectation (car shared)))))]
         [between (append-map (λ (stack) (takef stack is-own?)) stacks)])
    (append (if (andmap (λ (expectation) (%same-place? expectation inner)) between) '() '(#f))
            (if (null? shared)
                '()
                (cons (car shared) (%with-gaps (car shared) (cdr shared) (%outside (car shared) stacks)))))))

;; What each stack has around an expectation.
(define (%outside expectation stacks)
  (map (λ (stack) (let ([found (member expectation stack %same-expectation?)]) (if found (cdr found) '()))) stacks))

;; Gives the message, the syntax that it is about, and the list of which that is a tail.
(define (%explain-expectations expected)
  (let ([at (and (pair? expected) (%expectation-at (car expected)))])
    (cond
      [(not at) (values "bad syntax" #f #f)]
      [(and (andmap %expects-end? expected) (pair? (%input-content at)))
       (values "unexpected term" (car (%input-content at)) #f)]
      [else
       (values (%expectations-prose expected) (%input-syntax at) (and (> (%input-index at) 0) (%input-parent at)))])))

(define (%expects-end? expectation)
  (and (eq? (%expectation-kind expectation) 'datum) (null? (car (%expectation-what expectation)))))

;; Expectations of one kind share a phrase.
(define (%expectations-prose expected)
  (let* ([all (λ (kinds)
                (remove-duplicates
                 (map %expectation-what (filter (λ (each) (memq (%expectation-kind each) kinds)) expected))))]
         [data (map car (all '(datum)))]
         [starts (map car (all '(more)))])
    (%one-of-phrases
     (append (all '(message))
             (map (λ (description) (format "expected ~a" description)) (all '(term opaque)))
             (%constants-prose (all '(literal)) "identifier" "`~s'")
             (%constants-prose (filter symbol? data) "literal symbol" "`~s'")
             (%constants-prose (filter-not symbol? data) "literal" "~s")
             (cond
               [(null? starts) '()]
               [(andmap values starts)
                (list (format "expected more terms starting with ~a" (%one-of-phrases starts ",")))]
               [else '("expected more terms")]))
     ";")))

(define (%constants-prose constants noun style)
  (let ([shown (map (λ (constant) (format style constant)) constants)])
    (cond
      [(null? shown) '()]
      [(null? (cdr shown)) (list (format "expected the ~a ~a" noun (car shown)))]
      [else (list (format "expected one of these ~as: ~a" noun (%one-of-phrases shown ",")))])))

(define (%one-of-phrases phrases separator)
  (string-join phrases (string-append separator " ")
               #:before-last (if (= (length phrases) 2) " or " (string-append separator " or "))))

(define (%parsing-context enclosing)
  (if (null? enclosing) "" (string-append* "\n  parsing context: " (map %context-entry enclosing))))

(define (%context-entry expectation)
  (if expectation
      (let ([term (%input-syntax (%expectation-at expectation))])
        (format "\n   while parsing ~a\n    term: ~.s\n    location: ~a" (%expectation-what expectation)
                (syntax->datum term) (if (syntax-line term) (%location-text term) "not available")))
      "\n   while parsing different things..."))
