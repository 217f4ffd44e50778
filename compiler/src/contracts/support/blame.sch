;; Whom to blame, and the exception that does it.

;; One party of one monitor. `name` is a thunk that gives the name of the whole contract. `author` is
;; the origin of the positive party, or false if this is it. `unproved` lists the slots at which this
;; party's checks stay, or is true for all. An audit makes the other checks too.
(struct origin (subject from blamed positive? assertion? place name author unproved audits?))

;; A party at a position inside the contract. `step` leads there from `parent`, which is false at the
;; root and true where the path was cut. A step is a list of a slot and of lines for the message.
(struct blame (origin step parent depth))

;; Under a recursive contract a path grows for ever, so only its end is kept.
(define longest-path 32)

(define (deeper party step)
  (let ([depth (blame-depth party)])
    (if (eq? depth longest-path)
        (blame (blame-origin party) step #t 0)
        (blame (blame-origin party) step party (+ depth 1)))))

(define (with-lines party lines)
  (if (pair? lines) (deeper party (cons (car (blame-step party)) lines)) party))

;; The module that wrote a dependent contract, in the stead of `party`. Its checks are those of the
;; positive party.
(define (author-of party module)
  (let* ([was (blame-origin party)]
         [author (or (origin-author was) was)]
         [positive? (origin-positive? was)])
    (blame (origin (origin-subject was) (if positive? module (origin-from was)) module positive? (origin-assertion? was)
                   (origin-place was) (origin-name was) author (origin-unproved author) (origin-audits? was))
           (blame-step party) (blame-parent party) (blame-depth party))))

;; Whether the party supplies a value that flows against the monitored value as a whole.
(define (is-swapped? party)
  (not (origin-positive? (blame-origin party))))

;; Whether two parties would be blamed in the same words.
(define (same-party? one other)
  (or (eq? one other)
      (and (blame? one) (blame? other)
           (eq? (blame-origin one) (blame-origin other))
           (or (eq? (blame-step one) (blame-step other)) (equal? (blame-step one) (blame-step other)))
           (same-party? (blame-parent one) (blame-parent other)))))

(define (unproved? party slot)
  (let search ([slots (origin-unproved (blame-origin party))])
    (if (pair? slots)
        (or (eq? (car slots) slot) (search (cdr slots)))
        (eq? slots #t))))

(define (keeps? party slot)
  (or (unproved? party slot) (origin-audits? (blame-origin party))))

;; Whether the check at the party's own position stays.
(define (keeps-own? party)
  (keeps? party (car (blame-step party))))

;; What is wrong with a value. `explain` takes the words for "expected" and "given", and gives the
;; text after the message's first words. `steps` lead to the fault, the outermost first.
(struct fault (explain steps))

(define (within found step)
  (if step (fault (fault-explain found) (cons step (fault-steps found))) found))

(define (violation party found)
  (let* ([from (blame-origin party)]
         [steps (append (reverse (fault-steps found)) (path-of party))]
         [message (blame-message from (fault-explain found) steps)])
    (unless (unproved? party (car (car steps)))
      (report-false-proof message))
    (exn:fail:contract:blame message #f)))

;; The steps to the party's position, the innermost first.
(define (path-of party)
  (cond [(blame? party) (cons (blame-step party) (path-of (blame-parent party)))]
        [party '((#f "..."))]
        [else '()]))

(define (describe supplier user)
  (let ([from (blame-origin supplier)])
    (append (list (text "~a" (origin-blamed from)) (text "~a" (origin-blamed (blame-origin user)))
                  (origin-subject from) ((origin-name from)))
            (let lines ([steps (path-of supplier)])
              (if (pair? steps) (append (cdr (car steps)) (lines (cdr steps))) '())))))

(define (blame-message from explain steps)
  (text "~a: ~a\n  in: ~a~a\n  contract from: ~a\n  at: ~a"
        (origin-subject from)
        (cond [(origin-assertion? from) (string-append "assertion violation" (explain "expected" "given"))]
              [(origin-positive? from) (string-append "broke its own contract" (explain "promised" "produced"))]
              [else (string-append "contract violation" (explain "expected" "given"))])
        (joined (lambda (step) (joined (lambda (line) (string-append line "\n      ")) (cdr step))) steps)
        (laid-out ((origin-name from)) "\n      " 44)
        (if (origin-assertion? from)
            "invariant-assertion"
            (text "~a\n  blaming: ~a\n   (assuming the contract is correct)" (origin-from from) (origin-blamed from)))
        (origin-place from)))

(define (report-false-proof message)
  (flush-output (current-output-port))
  (display (text "audit: a fault in scvc: a contract check that was proved has failed\n~a\n" message)
           (current-error-port))
  (%exit 3))
