;; What `match` needs at run time, and its relatives that are macros.

(define-inline (%no-match who value)
  (%raise-no-match who value (%place)))

(define (%raise-no-match who value place)
  (raise (exn:misc:match (%format 'match "~a: no matching clause for ~e" (list who value)) place)))

(define-inline (%all-but-last items count)
  (let loop ([items items] [left (- (length items) count)])
    (if (and (> left 0) (pair? items)) (cons (car items) (loop (cdr items) (- left 1))) '())))

(define-inline (%only-last items count)
  (let loop ([items items] [left (- (length items) count)])
    (if (and (> left 0) (pair? items)) (loop (cdr items) (- left 1)) items)))

(define-inline (%as-pregexp pattern)
  (if (string? pattern) (pregexp pattern) pattern))

(define-syntax-rule (match-letrec ([pattern value] ...) first more ...)
  (let () (match-define pattern value) ... (let () first more ...)))

(define-syntax-rule (match/values producer clause ...)
  (call-with-values (λ () producer) (match-lambda** clause ...)))
