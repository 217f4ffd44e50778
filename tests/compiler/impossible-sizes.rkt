#lang racket
;; A size that no memory could hold is refused even where the result is not used.
;; expect: output
;; stdin: 100000000000000000000000 3
;; racket: no
;;> (refused refused refused refused refused refused)
;;> (4 4 4 made made made)

(define-syntax-rule (outcomes expression ...)
  (list (with-handlers ([exn:fail? (λ (error) 'refused)]) expression) ...))

(define (try n)
  (writeln (outcomes (add1 (vector-length (make-vector n 0)))
                     (add1 (string-length (make-string n #\a)))
                     (add1 (bytes-length (make-bytes n 0)))
                     (begin (make-vector n 0) 'made)
                     (begin (arithmetic-shift 1 n) 'made)
                     (begin (expt 7 n) 'made))))
(try (read))
(try (read))
