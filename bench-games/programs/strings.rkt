#lang racket
;; Strings: sentences are put together, cut into words again, and compared letter by letter.
;; expect: output
;; args: 20
;;> 2083

(module text racket
  (provide (contract-out [words-of (-> string? (listof string?))]
                         [distance (-> string? string? exact-integer?)]))

  (define (words-of sentence)
    (let scan ([at (string-length sentence)] [end (string-length sentence)] [words '()])
      (cond [(<= at 0) (cons (substring sentence 0 end) words)]
            [(char=? (string-ref sentence (- at 1)) #\space)
             (scan (- at 1) (- at 1) (cons (substring sentence at end) words))]
            [else (scan (- at 1) end words)])))

  ;; The fewest insertions, deletions and changes that turn one string into the other.
  (define (distance one other)
    (let* ([width (string-length other)] [row (build-vector (+ width 1) (lambda (j) j))])
      (for ([i (in-range (string-length one))])
        (let across ([j 0] [diagonal (vector-ref row 0)] [left (+ i 1)])
          (vector-set! row j left)
          (when (< j width)
            (let ([above (vector-ref row (+ j 1))]
                  [change (if (char=? (string-ref one i) (string-ref other j)) 0 1)])
              (across (+ j 1) above (min (+ above 1) (+ left 1) (+ diagonal change)))))))
      (vector-ref row width))))

(require 'text "lib/input.rkt")

(define syllables '#("ka" "lor" "mi" "sun" "te" "vra" "zo" "pel"))

(define (word seed)
  (if (< seed 300)
      (number->string seed)
      (string-append (vector-ref syllables (modulo seed 8)) (word (quotient seed 300)))))

(define (sentence seed count)
  (if (<= count 1) (word seed) (string-append (word seed) " " (sentence (scramble seed) (- count 1)))))

(define (score seed)
  (let compare ([words (words-of (sentence (scramble seed) 12))] [total 0])
    (if (null? (cdr words))
        total
        (let ([word (car words)] [next (cadr words)])
          (compare (cdr words)
                   (+ total
                      (distance word (list->string (reverse (string->list next))))
                      (if (string<? word next) 1 0)))))))

(printf "~a\n" (let sum ([seed (size 60000)] [total 0])
                 (if (> seed 0) (sum (- seed 1) (+ total (score seed))) total)))
