# Times HiddenMarkovModels.jl on a problem that the lab wrote, and answers as inference.py does.
# The laws are written out here, with their constants worked out once.

using HiddenMarkovModels
using LinearAlgebra
const HMMs = HiddenMarkovModels

abstract type Law end
HMMs.DensityKind(::Law) = HMMs.HasDensity()

struct Gaussian <: Law
    mean::Float64
    inverse::Float64
    peak::Float64
end

struct Poisson <: Law
    mean::Float64
    logmean::Float64
    logfactorials::Vector{Float64}
end

struct Categorical <: Law
    logs::Vector{Float64}
end

struct Multivariate <: Law
    mean::Vector{Float64}
    whitening::Matrix{Float64} # a column for each whitened value
    peak::Float64
end

HMMs.logdensityof(d::Gaussian, y) = isnan(y) ? 0.0 : d.peak - ((y - d.mean) * d.inverse)^2 / 2
HMMs.logdensityof(d::Poisson, y) = y * d.logmean - d.mean - d.logfactorials[y + 1]
HMMs.logdensityof(d::Categorical, y) = d.logs[y + 1]

function HMMs.logdensityof(d::Multivariate, y)
    squares = 0.0
    @inbounds for a in eachindex(y)
        z = 0.0
        for b in 1:a
            z += d.whitening[b, a] * (y[b] - d.mean[b])
        end
        squares += z * z
    end
    return d.peak - squares / 2
end

function multivariate(numbers, width)
    root = cholesky(Symmetric(reshape(numbers[(width + 1):end], width, width))).U
    return Multivariate(numbers[1:width], Matrix(inv(root)), -logdet(root) - width * log(2π) / 2)
end

# What an update needs of the readings, given each state's weight in each row.
sums(::Gaussian, y, weights) = (z = replace(y, NaN => 0); (weights * z, weights * z .^ 2))
sums(::Poisson, y, weights) = weights * float(y)

function sums(d::Categorical, y, weights)
    counts = zeros(size(weights, 1), length(d.logs))
    for t in eachindex(y)
        @views counts[:, y[t] + 1] .+= weights[:, t]
    end
    return counts
end

function sums(::Multivariate, y, weights)
    table = parent(y)
    return table * weights', [(table .* w') * table' for w in eachrow(weights)]
end

function empass(hmm, y, ends)
    controls = HMMs.Fill(nothing, length(y))
    storage = HMMs.initialize_forward_backward(hmm, y, controls; seq_ends=ends)
    HMMs.forward_backward!(storage, hmm, y, controls; seq_ends=ends)
    moves = zero(hmm.trans)
    foreach(pairs -> moves .+= pairs, storage.ξ)
    sums(hmm.dists[1], y, storage.γ)
    return sum(storage.logL)
end

function report(run, rows)
    times = Float64[]
    answer = 0.0
    while sum(times) < 0.15
        push!(times, @elapsed answer = run())
    end
    median = sort(times)[(length(times) + 1) ÷ 2]
    return println("HiddenMarkovModels.jl $(median * 1e9 / rows) $answer")
end

function main(path)
    BLAS.set_num_threads(1)
    numbers = ntoh.(reinterpret(Float64, read(path)))
    kind, states, each, count, width = Int.(splice!(numbers, 1:5))
    initial = splice!(numbers, 1:states)
    transitions = permutedims(reshape(splice!(numbers, 1:(states^2)), states, states))
    given = collect.(eachcol(reshape(splice!(numbers, 1:(states * each)), each, states)))
    laws, y = if kind == 0
        [Gaussian(mean, 1 / sd, -log(sd) - log(2π) / 2) for (mean, sd) in given], numbers
    elseif kind == 1
        logfactorials = cumsum(log.(max.(1, 0:maximum(numbers))))
        [Poisson(mean, log(mean), logfactorials) for (mean,) in given], Int.(numbers)
    elseif kind == 2
        [Categorical(log.(p)) for p in given], Int.(numbers)
    else
        multivariate.(given, width), eachcol(reshape(numbers, width, :))
    end
    hmm, rows = HMM(initial, transitions, laws), length(y)
    ends = count == 1 ? (rows,) : collect((1:count) .* (rows ÷ count))
    jobs = Dict(
        "LOG_LIKELIHOOD" => () -> logdensityof(hmm, y; seq_ends=ends),
        "SMOOTHING" => () -> sum(forward_backward(hmm, y; seq_ends=ends)[2]),
        "EM_PASS" => () -> empass(hmm, y, ends),
        "BEST_PATH" => () -> sum(viterbi(hmm, y; seq_ends=ends)[2]),
    )
    foreach(run -> run(), values(jobs))
    println()
    flush(stdout)
    for job in eachline(stdin)
        report(jobs[job], rows)
        println()
        flush(stdout)
    end
end

main(ARGS[1])
