#lang racket
;; What `syntax/tests/own_checks.rs` gives to each function of the library, and does with its results.

(require data/heap data/queue racket/fixnum racket/flonum)

(define-syntax-rule (makers value ...) (list (λ () value) ...))

(define given '())

;; A callback that empties the other arguments, behind the back of the function that calls it.
(define ((meddler answer) . arguments)
  (for ([value given])
    (cond
      [(heap? value) (for ([item (in-heap/consume! value)]) item)]
      [(queue? value) (queue-filter! value (λ (item) #f))]
      [(set-mutable? value) (set-clear! value)]
      [(and (hash? value) (not (immutable? value))) (hash-clear! value)]))
  answer)

(struct point (x y) #:transparent)
(define (queue . items) (let ([made (make-queue)]) (for ([item items]) (enqueue! made item)) made))

(define samples
  (makers 0 1 2 3 10 -1 1/2 2.0 -0.5 +inf.0 +nan.0 +i #t #f #f #\a 'a 'left '#:k (void) eof
          "" "a" "a b" "~a" "12" (string #\λ #\a) #"" #"ab" (bytes 255 0 0 0) #rx"a" #rx#"(a)|b" (string->path "a/b")
          '() '() '(1) '(3 1 2) '("a" "b") '(a b) '((1 . 2) (a . b)) '((1 2) (3)) '(1 . 2) (list 1 'a "b" car)
          (vector) (vector 3 1 2) #(a "b") (flvector 1.0) (fxvector 1 2) (box 1) (mcons 1 (mcons 2 '()))
          (hash) (hash 'a 1 'b "c") (make-hash '((1 . 2) (a . 3))) (set 1 2) (mutable-set 1 2) (stream 1 2) (in-range 3)
          (vector->heap <= (vector 1 1 2)) (vector->heap (λ (a b) #t) (vector 1 2)) (queue 1 2) (point 1 2) struct:point
          (delay 1) (make-parameter 1) (make-semaphore 1) (make-channel) always-evt
          (open-input-string "a (1\nb") (open-output-string) (seconds->date 0 #f) object% (new object%)
          (λ () 1) (λ (a) a) (λ (a b) a) (λ (a b c) a) (λ all #f) (λ all 1) (λ all "a") list (λ all (values 1 2))
          (meddler #t) (meddler #f)))

;; The keywords that it needs, those that it accepts, and the numbers of other arguments that it takes.
(define (describe function)
  (define-values (required accepted) (procedure-keywords function))
  (list required (or accepted '()) (filter (λ (count) (bitwise-bit-set? (procedure-arity-mask function) count)) (range 9))))

(define (remember . arguments) (set! given arguments))

;; Some functions leave their work to what they give.
(define (use result argument)
  (cond
    [(stream? result) (unless (stream-empty? result) (stream-first result) (stream-empty? (stream-rest result)))]
    [(sequence? result) (for ([turn 3] [items (in-values-sequence result)]) items)]
    [(promise? result) (force result)]
    [(procedure? result) (if (procedure-arity-includes? result 1) (result argument) (result))]))

(define tools (list describe remember use samples))
