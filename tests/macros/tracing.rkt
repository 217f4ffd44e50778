#lang racket/base
;; `racket/trace` shows a tail call at the depth of its caller, with no result of its own.
;; expect: output
(require racket/trace)

(define (count n) (if (zero? n) 0 (add1 (count (sub1 n)))))
(trace count count)
(count 11)
(parameterize ([current-prefix-in "in"] [current-prefix-out "out"]) (count 2))
(untrace count)
(count 2)

(trace-define (gather n found) (if (zero? n) (values found 'b "c") (gather (- n 1) (cons n found))))
(gather 2 '())
(trace-define (down n) (helper n))
(define (helper n) (if (zero? n) (values) (apply down (list (- n 1)))))
(down 2)
(trace-define (ackermann m n)
  (cond [(= m 0) (+ n 1)] [(= n 0) (ackermann (- m 1) 1)] [else (ackermann (- m 1) (ackermann m (- n 1)))]))
(ackermann 1 2)
(trace-define (leaves tree) (if (list? tree) (map leaves tree) tree))
(leaves '(a (b)))

(trace-define (fail n) (if (= n 0) (raise 'stop) (+ 1 (fail (- n 1)))))
(with-handlers ([symbol? values]) (fail 1))
(trace-let loop ([i 1]) (unless (= i 0) (loop 0)))
(define same (trace-lambda items items))
(void (same 'aaaaaaaaaaaaaaaaaaaaaaaaaaaa 'bbbbbbbbbbbbbbbbbbbbbbbbbbbb "cccccccccccccccccccccccccccc"))
(parameterize ([current-trace-notify (λ (line) (printf "[~a]\n" line))]) (trace-call 'sum + 1 2))

;;> >(count 11)
;;> > (count 10)
;;> > >(count 9)
;;> > > (count 8)
;;> > > >(count 7)
;;> > > > (count 6)
;;> > > > >(count 5)
;;> > > > > (count 4)
;;> > > > > >(count 3)
;;> > > > > > (count 2)
;;> > > > >[10] (count 1)
;;> > > > >[11] (count 0)
;;> < < < <[11] 0
;;> < < < <[10] 1
;;> < < < < < 2
;;> < < < < <3
;;> < < < < 4
;;> < < < <5
;;> < < < 6
;;> < < <7
;;> < < 8
;;> < <9
;;> < 10
;;> <11
;;> 11
;;> in(count 2)
;;> in (count 1)
;;> in in(count 0)
;;> out out0
;;> out 1
;;> out2
;;> 2
;;> 2
;;> >(gather 2 '())
;;> >(gather 1 '(2))
;;> >(gather 0 '(1 2))
;;> <'(1 2)
;;>  'b
;;>  "c"
;;> '(1 2)
;;> 'b
;;> "c"
;;> >(down 2)
;;> >(down 1)
;;> >(down 0)
;;> <*** no values ***
;;> >(ackermann 1 2)
;;> > (ackermann 1 1)
;;> > >(ackermann 1 0)
;;> > >(ackermann 0 1)
;;> < <2
;;> > (ackermann 0 2)
;;> < 3
;;> >(ackermann 0 3)
;;> <4
;;> 4
;;> >(leaves '(a (b)))
;;> > (leaves 'a)
;;> < 'a
;;> > (leaves '(b))
;;> > >(leaves 'b)
;;> < <'b
;;> < '(b)
;;> <'(a (b))
;;> '(a (b))
;;> >(fail 1)
;;> > (fail 0)
;;> 'stop
;;> >(loop 1)
;;> >(loop 0)
;;> <#<void>
;;> >(same
;;>   'aaaaaaaaaaaaaaaaaaaaaaaaaaaa
;;>   'bbbbbbbbbbbbbbbbbbbbbbbbbbbb
;;>   "cccccccccccccccccccccccccccc")
;;> <'(aaaaaaaaaaaaaaaaaaaaaaaaaaaa
;;>    bbbbbbbbbbbbbbbbbbbbbbbbbbbb
;;>    "cccccccccccccccccccccccccccc")
;;> [>(sum 1 2)]
;;> [<3]
;;> 3
