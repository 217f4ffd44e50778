;; What `match` needs at run time, and its relatives that are macros.

(define-inline (%no-match who value)
  (%raise-no-match who value (%place)))

(define (%raise-no-match who value place)
  (%raise-with exn:misc:match (%format 'match "~a: no matching clause for ~e" (list who value)) place))

(define-inline (%all-but-last items count)
  (let loop ([items items] [left (- (length items) count)])
    (if (and (> left 0) (pair? items)) (cons (car items) (loop (cdr items) (- left 1))) '())))

(define-inline (%only-last items count)
  (let loop ([items items] [left (- (length items) count)])
    (if (and (> left 0) (pair? items)) (loop (cdr items) (- left 1)) items)))

(define-inline (%as-pregexp pattern)
  (cond [(string? pattern) (pregexp pattern)] [(bytes? pattern) (byte-pregexp pattern)] [else pattern]))

(define-syntax-rule (match-letrec ([pattern value] ...) first more ...)
  (let () (match-define pattern value) ... (let () first more ...)))

(define-syntax-rule (%named-match-let name ([pattern value] ...) first more ...)
  ((letrec ([name (match-lambda** [(pattern ...) first more ...])]) name) value ...))

(define-syntax-rule (match/values producer clause ...)
  (call-with-values (λ () producer) (match-lambda** clause ...)))

;; Runs `attempt` on the longest front of the list, and each `retry` on a shorter one, down to `least` elements.
(define-syntax-rule (%each-split items least (front back retry) attempt failure)
  (let shorter ([splits (%splits items least)])
    (if (pair? splits)
        (let ([front (reverse (caar splits))] [back (cdar splits)] [retry (λ () (shorter (cdr splits)))])
          attempt)
        failure)))

;; Pairs of a front, reversed, and what follows it.
(define-inline (%splits items least)
  (let longer ([reversed '()] [count 0] [back items] [splits '()])
    (let ([splits (if (>= count least) (cons (cons reversed back) splits) splits)])
      (if (pair? back) (longer (cons (car back) reversed) (+ count 1) (cdr back) splits) splits))))

;; The same for each element in turn, and all the others.
(define-syntax-rule (%each-choice items (chosen others retry) attempt failure)
  (let next ([reversed '()] [rest (if (list? items) items '())])
    (if (pair? rest)
        (let ([chosen (car rest)]
              [others (append (reverse reversed) (cdr rest))]
              [retry (λ () (next (cons (car rest) reversed) (cdr rest)))])
          attempt)
        failure)))
